#include "app/playback.h"
#include "tests/app/fixture.h"

static struct playback playback;

static void open_playback(const char *trace)
{
    options.seekable = true;
    ck_assert_int_eq(play(trace), SESSION_DONE);
    ck_assert(playback_init(&playback, session, &settings, &error));
}

static void press(enum ui_action action, const char *then_shown)
{
    ck_assert(playback_handle(&playback, &(struct ui_request){.action = action}, &error));
    assert_shown(then_shown);
}

static void at_clock_time(vfd_time milliseconds, const char *shown)
{
    ck_assert(playback_advance(&playback, (1 + milliseconds) * VFD_MS, &error));
    assert_shown(shown);
}

START_TEST(steps_go_by_command_both_ways)
{
    open_playback("\"A\" +1h \"B\" 00 00 0C +1s \"C\"");
    press(ACTION_STEP, "A");
    press(ACTION_STEP, "AB");
    press(ACTION_STEP, "");
    press(ACTION_STEP, "C");
    press(ACTION_STEP, "C");
    press(ACTION_STEP_BACK, "");
    press(ACTION_STEP_BACK, "AB");
    press(ACTION_STEP_BACK, "A");
    press(ACTION_STEP_BACK, "");
    press(ACTION_STEP_BACK, "");
    ck_assert(playback.state.paused);
}

START_TEST(jumps_go_from_one_diagnostic_to_another)
{
    open_playback("\"A\" 1F 58 09 +1s \"B\" 1F 58 00 +1s \"C\"");
    press(ACTION_DIAGNOSTIC, "A");
    ck_assert_str_eq(history_get(session_timeline(session).history, 0)->name, "bad-parameter");
    press(ACTION_DIAGNOSTIC, "AB");
    press(ACTION_DIAGNOSTIC, "AB");
    press(ACTION_DIAGNOSTIC_BACK, "A");
}

START_TEST(time_passes_at_the_chosen_speed_and_not_in_a_pause)
{
    settings.speed = 4;
    open_playback("@1s \"A\" @2s \"B\" @3s \"C\"");
    at_clock_time(0, "");
    at_clock_time(260, "A");
    press(ACTION_PAUSE, "A");
    at_clock_time(9000, "A");
    press(ACTION_SLOWER, "A");
    press(ACTION_PAUSE, "A");
    at_clock_time(20000, "A");
    at_clock_time(20450, "A");
    at_clock_time(20500, "AB");
    at_clock_time(21000, "ABC");
    ck_assert_uint_eq(playback_next_change(&playback), VFD_NEVER);
    press(ACTION_PAUSE, "");
}

START_TEST(a_loop_rests_on_the_last_picture_and_starts_again)
{
    settings.loop = true;
    open_playback("@1s \"A\"");
    at_clock_time(0, "");
    at_clock_time(1100, "A");
    at_clock_time(2000, "A");
    at_clock_time(2200, "");
    at_clock_time(3300, "A");
    ck_assert(!playback_is_over(&playback));
}

START_TEST(at_opens_on_its_moment)
{
    settings.at = 1500 * VFD_MS;
    open_playback("@1s \"A\" @2s \"B\"");
    at_clock_time(0, "A");
    at_clock_time(5000, "A");
    ck_assert(playback_is_over(&playback));
}

START_TEST(input_is_shown_as_it_comes_and_the_end_is_awaited)
{
    options.seekable = true;
    ck_assert_int_eq(feed("\"A\"\n"), SESSION_NEEDS_INPUT);
    ck_assert(playback_init(&playback, session, &settings, &error));
    at_clock_time(0, "");
    at_clock_time(5000, "A");
    ck_assert(!playback_is_over(&playback));
    ck_assert_uint_eq(playback_next_change(&playback), VFD_NEVER);
    ck_assert_int_eq(feed("\"B\"\n"), SESSION_NEEDS_INPUT);
    at_clock_time(5010, "AB");
    ck_assert_int_eq(play("\"C\""), SESSION_DONE);
    at_clock_time(5020, "ABC");
    ck_assert(playback_is_over(&playback));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, steps_go_by_command_both_ways);
    tcase_add_test(tests, jumps_go_from_one_diagnostic_to_another);
    tcase_add_test(tests, time_passes_at_the_chosen_speed_and_not_in_a_pause);
    tcase_add_test(tests, a_loop_rests_on_the_last_picture_and_starts_again);
    tcase_add_test(tests, at_opens_on_its_moment);
    tcase_add_test(tests, input_is_shown_as_it_comes_and_the_end_is_awaited);
}
