#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/playback.h"
#include "app/player.h"
#include "app/seek_index.h"
#include "render/frame.h"
#include "render/ocr/ocr.h"
#include "tests/support/suite.h"

static struct error error;
static struct options options = {.settings = {.at = VFD_NEVER, .format = "vfd"}, .quiet = true};
static char path[] = "/tmp/vfdemu-reel-XXXXXX";
static struct playback *show;
static struct view_model scene;

static FILE *create_trace(void)
{
    FILE *stream = fdopen(mkstemp(path), "w");
    ck_assert_ptr_nonnull(stream);
    return stream;
}

static void open_show(const char *trace)
{
    FILE *stream = create_trace();
    fputs(trace, stream);
    fclose(stream);
    show = playback_open(path, &options, &error);
    ck_assert_msg(show, "%s", error.message);
    playback_set_scene(show, &scene);
}

static void tidy(void)
{
    playback_close(show);
    unlink(path);
}

static void assert_shown(const char *wanted)
{
    char *text = ocr_read_glass(scene.module);
    text[strcspn(text, "\n")] = '\0';
    ck_assert_str_eq(text, wanted);
    free(text);
}

static void press(enum ui_action action, const char *then_shown)
{
    ck_assert(playback_handle(show, &(struct ui_request){.action = action}, &error));
    assert_shown(then_shown);
}

static void at_wall_time(vfd_time milliseconds, const char *shown)
{
    ck_assert(playback_advance(show, (1 + milliseconds) * VFD_MS, &error));
    assert_shown(shown);
}

START_TEST(steps_go_by_command_both_ways)
{
    open_show("\"A\" +1h \"B\" 00 00 0C +1s \"C\"");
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
    ck_assert(scene.playback->paused);
}

START_TEST(jumps_go_from_one_diagnostic_to_another)
{
    open_show("\"A\" 1F 58 09 +1s \"B\" 1F 58 00 +1s \"C\"");
    press(ACTION_DIAGNOSTIC, "A");
    ck_assert_str_eq(history_get(scene.history, 0)->name, "bad-parameter");
    press(ACTION_DIAGNOSTIC, "AB");
    press(ACTION_DIAGNOSTIC, "AB");
    press(ACTION_DIAGNOSTIC_BACK, "A");
}

START_TEST(time_passes_at_the_chosen_speed_and_not_in_a_pause)
{
    options.settings.speed = 4;
    open_show("@1s \"A\" @2s \"B\" @3s \"C\"");
    at_wall_time(0, "");
    at_wall_time(260, "A");
    press(ACTION_PAUSE, "A");
    at_wall_time(9000, "A");
    press(ACTION_SLOWER, "A");
    press(ACTION_PAUSE, "A");
    at_wall_time(20000, "A");
    at_wall_time(20450, "A");
    at_wall_time(20500, "AB");
    at_wall_time(21000, "ABC");
    ck_assert_uint_eq(playback_next_change(show), VFD_NEVER);
    press(ACTION_PAUSE, "");
}

START_TEST(a_loop_rests_on_the_last_picture_and_starts_again)
{
    options.settings.loop = true;
    open_show("@1s \"A\"");
    at_wall_time(0, "");
    at_wall_time(1100, "A");
    at_wall_time(2000, "A");
    at_wall_time(2200, "");
    at_wall_time(3300, "A");
    ck_assert(!playback_is_over(show));
}

START_TEST(at_opens_on_its_moment)
{
    options.settings.at = 1500 * VFD_MS;
    open_show("@1s \"A\" @2s \"B\"");
    at_wall_time(0, "A");
    at_wall_time(5000, "A");
    ck_assert(playback_is_over(show));
}

static void assert_as_if_played_straight(const vfd *module, vfd_time time)
{
    struct player *player = player_open(path, &options, false, &error);
    ck_assert_int_ne(player_run(player, time, &error), PLAYER_FAILED);
    struct frame *wanted = frame_of_memory(player_module(player));
    struct frame *shown = frame_of_memory(module);
    ck_assert(frame_equal(shown, wanted));
    ck_assert_uint_eq(vfd_get_status(module).received,
                      vfd_get_status(player_module(player)).received);
    free(wanted);
    free(shown);
    player_close(player);
}

/* Long enough for the checkpoints to be thinned out. */
START_TEST(a_seek_shows_what_playing_straight_there_shows)
{
    uint64_t seed = 1;
    FILE *stream = create_trace();
    for (int line = 0; line < 25000; line++)
        fprintf(stream, "\"%40u\" +%ums\n", random_below(&seed, 1U << 30),
                random_below(&seed, 200));
    fclose(stream);

    struct seek_index *index = seek_index_open(path, &options, &error);
    ck_assert_msg(index, "%s", error.message);
    for (int i = 0; i < 6; i++) {
        vfd_time time = seek_index_length(index) / 1000 * random_below(&seed, 1000);
        ck_assert(seek_index_seek(index, time, &error));
        assert_as_if_played_straight(seek_index_module(index), time);
    }
    seek_index_close(index);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tidy);
    tcase_add_test(tests, steps_go_by_command_both_ways);
    tcase_add_test(tests, jumps_go_from_one_diagnostic_to_another);
    tcase_add_test(tests, time_passes_at_the_chosen_speed_and_not_in_a_pause);
    tcase_add_test(tests, a_loop_rests_on_the_last_picture_and_starts_again);
    tcase_add_test(tests, at_opens_on_its_moment);
    tcase_add_test(tests, a_seek_shows_what_playing_straight_there_shows);
}
