#include <signal.h>

#include "platform/loop.h"
#include "tests/support/suite.h"

static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1};
static struct loop *loop;
static struct error error;

static void setup(void)
{
    signal(SIGHUP, SIG_DFL);
    loop = loop_open(&error);
    ck_assert_msg(loop, "%s", error.message);
}

static void teardown(void)
{
    loop_close(loop);
}

START_TEST(a_signal_wakes_the_loop_and_is_taken_once)
{
    ck_assert(loop_catch_signals(loop, &error));
    raise(signals[_i]);
    loop_wait(loop, DURATION_NEVER);
    ck_assert_int_eq(loop_take_signal(loop), signals[_i]);
    ck_assert_int_eq(loop_take_signal(loop), 0);
}

START_TEST(nohup_is_honoured)
{
    signal(SIGHUP, SIG_IGN);
    ck_assert(loop_catch_signals(loop, &error));
    raise(SIGHUP);
    loop_wait(loop, 0);
    ck_assert_int_eq(loop_take_signal(loop), 0);
}

START_TEST(signals_are_left_alone_unless_asked_for)
{
    signal(SIGINT, SIG_DFL);
    loop_close(loop_open(&error));
    loop_wait(loop, 0);
    ck_assert(signal(SIGINT, SIG_DFL) == SIG_DFL);
}

START_TEST(a_signal_after_closing_does_not_end_the_process)
{
    ck_assert(loop_catch_signals(loop, &error));
    loop_close(loop);
    raise(SIGTERM);
    setup();
    ck_assert(loop_catch_signals(loop, &error));
    loop_wait(loop, 0);
    ck_assert_int_eq(loop_take_signal(loop), SIGTERM);
}

START_TEST(the_earliest_deadline_ends_one_wait)
{
    const uint64_t start = 3600 * DURATION_SECOND;
    loop_set_now(loop, start);
    loop_wake_at(loop, start + 2 * DURATION_MS);
    loop_wake_at(loop, 2 * start);
    loop_wait(loop, DURATION_NEVER);
    uint64_t woken = loop_now(loop);
    ck_assert_uint_ge(woken, start + 2 * DURATION_MS);
    loop_wait(loop, 5 * DURATION_MS);
    ck_assert_uint_ge(loop_now(loop), woken + 5 * DURATION_MS);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_loop_test(tests, a_signal_wakes_the_loop_and_is_taken_once, 0, COUNT(signals));
    tcase_add_test(tests, nohup_is_honoured);
    tcase_add_test(tests, signals_are_left_alone_unless_asked_for);
    tcase_add_test(tests, a_signal_after_closing_does_not_end_the_process);
    tcase_add_test(tests, the_earliest_deadline_ends_one_wait);
}
