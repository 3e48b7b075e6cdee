/* The runner, with a host, a port, a sampler and a clock that the tests supply. */
#include <stdlib.h>
#include <string.h>

#include "app/live/runner.h"
#include "tests/app/live/fixture.h"
#include "tests/support/suite.h"
#include "util/minmax.h"

static struct fixture fixture;
static struct settings settings;
static struct runner_options options;
static struct runner *runner;
static const struct environment no_files;

/* It sends the next of its letters on each run, and ends after the last. */
static const char *next_letter;
static vfd_time longest_run;

static void restart_letters(void *context)
{
    (void)context;
    next_letter = "abc";
}

static enum host_status send_letter(void *context, vfd_time until, struct error *error)
{
    (void)context;
    until = time_min(until, vfd_now(fixture.module) + longest_run);
    if (*next_letter == '?')
        return error_set(error, "it crashed"), HOST_FAILED;
    if (until > vfd_now(fixture.module))
        vfd_act(fixture.module, VFD_BYTE, (uint8_t)*next_letter++, VFD_FLOW_WAIT, until);
    vfd_advance(fixture.module, until);
    return *next_letter ? HOST_RUNNING : HOST_ENDED;
}

static struct host host;

static void setup(void)
{
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
    settings = SETTINGS_DEFAULT;
    host = (struct host){.restart = restart_letters, .run = send_letter};
    options = (struct runner_options){.module = fixture.module,
                                      .settings = &settings,
                                      .environment = &no_files,
                                      .host = &host,
                                      .name = "letters",
                                      .real_time = true};
    longest_run = 100 * VFD_SECOND;
    restart_letters(NULL);
}

static void teardown(void)
{
    runner_close(runner);
    fixture_close(&fixture);
}

/* Real time begins at 100 s, so that it cannot be mistaken for the module's. */
static void turn(vfd_time milliseconds)
{
    runner_turn(runner, 100 * VFD_SECOND + milliseconds * VFD_MS);
}

static void start(void)
{
    runner = runner_open(&options, &(struct error){""});
    turn(0);
}

START_TEST(time_follows_the_clock_at_the_chosen_speed)
{
    settings.speed = 4;
    start();
    turn(250);
    ck_assert_uint_eq(vfd_now(fixture.module), VFD_SECOND);
}

START_TEST(a_pause_stops_the_host_and_time)
{
    start();
    turn(10);
    runner_pause(runner, true);
    turn(5000);
    ck_assert_uint_eq(runner_next_turn(runner), VFD_NEVER);
    runner_pause(runner, false);
    turn(9000);
    ck_assert_str_eq(fixture.wire, "a");
    turn(9010);
    ck_assert_str_eq(fixture.wire, "ab");
    ck_assert_uint_eq(vfd_now(fixture.module), 20 * VFD_MS);
}

START_TEST(a_host_that_has_ended_starts_again_on_a_ready_module)
{
    start();
    for (vfd_time time = 10; !runner_is_over(runner); time += 10)
        turn(time);
    runner_restart(runner);
    ck_assert(!vfd_get_status(fixture.module).busy && !runner_is_over(runner));
    turn(1000);
    ck_assert_str_eq(fixture.wire, "abc!a");
}

START_TEST(a_slow_host_makes_up_one_second_at_most)
{
    next_letter = "abcdefghij";
    longest_run = 500 * VFD_MS;
    start();
    for (int i = 0; i < 8; i++)
        turn(60000);
    ck_assert_uint_eq(vfd_now(fixture.module), 1500 * VFD_MS);
}

START_TEST(an_unwatched_host_runs_for_its_default_length)
{
    options.real_time = false;
    host.default_length = 7 * VFD_SECOND;
    start();
    ck_assert(runner_is_over(runner));
    ck_assert_uint_eq(vfd_now(fixture.module), 7 * VFD_SECOND);
}

START_TEST(a_failure_ends_the_run_with_no_verdict)
{
    next_letter = "a?";
    start();
    turn(10);
    turn(20);
    struct writer verdict = {0};
    runner_print_verdict(runner, &verdict);
    ck_assert(runner_is_over(runner) && verdict.size == 0);
    ck_assert_str_eq(runner_failure(runner)->message, "it crashed");
}

static void send_x_at_20_ms(void *context, vfd_time now)
{
    (void)context;
    if (now == 100 * VFD_SECOND + 20 * VFD_MS)
        tx_queue_add(runner_queue(runner), TX_SENDER_PTY, (const uint8_t *)"x", 1);
}

START_TEST(a_client_replaces_a_demo_after_a_reset)
{
    host.is_demo = true;
    start();
    runner_add_port(runner, (struct port){.serve = send_x_at_20_ms});
    turn(20);
    turn(2000);
    ck_assert_str_eq(fixture.wire, "a!x");
}

static vfd_time sample(void *due, vfd_time quiet_until)
{
    (void)quiet_until;
    ck_assert_uint_le(vfd_now(fixture.module), *(vfd_time *)due);
    if (vfd_now(fixture.module) == *(vfd_time *)due)
        *(vfd_time *)due += 30 * VFD_MS;
    return *(vfd_time *)due;
}

START_TEST(time_stops_at_each_sample)
{
    static vfd_time due;
    next_letter = "abcdefghij";
    options.sample = sample;
    options.sampler = &due;
    start();
    turn(100);
    ck_assert_uint_eq(due, 120 * VFD_MS);
    ck_assert_uint_eq(vfd_now(fixture.module), 100 * VFD_MS);
}

START_TEST(a_recording_keeps_a_reset_that_came_before_its_header)
{
    static struct writer recording;
    options.recording = &recording;
    start();
    runner_reset(runner);
    ck_assert_uint_eq(recording.size, 0);
    turn(1000);
    runner_end(runner, false);
    char *text = writer_take(&recording, NULL);
    const char *link = strstr(text, "link async"), *reset = strstr(text, "!reset");
    ck_assert(link && reset && link < reset);
    free(text);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, time_follows_the_clock_at_the_chosen_speed);
    tcase_add_test(tests, a_pause_stops_the_host_and_time);
    tcase_add_test(tests, a_host_that_has_ended_starts_again_on_a_ready_module);
    tcase_add_test(tests, a_slow_host_makes_up_one_second_at_most);
    tcase_add_test(tests, an_unwatched_host_runs_for_its_default_length);
    tcase_add_test(tests, a_failure_ends_the_run_with_no_verdict);
    tcase_add_test(tests, a_client_replaces_a_demo_after_a_reset);
    tcase_add_test(tests, time_stops_at_each_sample);
    tcase_add_test(tests, a_recording_keeps_a_reset_that_came_before_its_header);
}
