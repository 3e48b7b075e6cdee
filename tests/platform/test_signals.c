#include <poll.h>
#include <signal.h>

#include "platform/signals.h"
#include "tests/support/suite.h"

static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1};

START_TEST(a_signal_wakes_poll_and_is_taken_once)
{
    signal(SIGHUP, SIG_DFL);
    struct pollfd watched = {.fd = signals_catch(), .events = POLLIN};
    ck_assert_int_eq(signals_catch(), watched.fd);
    ck_assert_int_eq(poll(&watched, 1, 0), 0);
    raise(signals[_i]);
    ck_assert_int_eq(poll(&watched, 1, 0), 1);
    ck_assert_int_eq(signals_take(), signals[_i]);
    ck_assert_int_eq(signals_take(), 0);
}

START_TEST(nohup_is_honoured)
{
    signal(SIGHUP, SIG_IGN);
    signals_catch();
    raise(SIGHUP);
    ck_assert_int_eq(signals_take(), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_signal_wakes_poll_and_is_taken_once, 0, COUNT(signals));
    tcase_add_test(tests, nohup_is_honoured);
}
