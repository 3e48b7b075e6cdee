#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/player.h"
#include "tests/support/suite.h"

enum { DOTS = 140 * 32, MARKS = 40 };

#define WAIT_HALF_A_SECOND "1F 28 61 01 01 "

static const char busy_text[] =
    "\"one\" " WAIT_HALF_A_SECOND "+20ms \"two\" !reset-hold +2ms !reset-release "
    "\"three\" @0.7s 1F 28 61 10 04 00 08 00 01 \"four\" +50ms";

/* 0Ch, "A" and "A" back to back at 38400 baud, so that the letters are held back by the clear. */
static const char busy_pins[] =
    "$timescale 1us $end $var wire 1 a SIN $end $enddefinitions $end #0 1a "
    "#100 0a #178 1a #230 0a #334 1a #361 0a #387 1a #413 0a #543 1a #569 0a #595 1a "
    "#622 0a #648 1a #674 0a #804 1a #830 0a #856 1a #900";

static struct error error;

struct sight {
    vfd_time now;
    uint64_t received;
    uint8_t dots[DOTS];
};

static struct sight look(const struct player *player)
{
    const vfd *module = player_module(player);
    struct sight sight = {.now = vfd_now(module), .received = vfd_get_status(module).received};
    vfd_read_glass(module, sight.dots);
    return sight;
}

static void expect_sight(const struct player *player, const struct sight *expected)
{
    struct sight sight = look(player);
    ck_assert_mem_eq(&sight, expected, sizeof sight);
}

static struct player *open_player(const char *text, const char *model)
{
    static struct options options;
    options.settings.model = model;
    char path[] = "/tmp/vfdemu-test-XXXXXX";
    int descriptor = mkstemp(path);
    ck_assert_int_eq(write(descriptor, text, strlen(text)), (ssize_t)strlen(text));
    close(descriptor);
    struct player *player = player_open(path, &options, true, &error);
    unlink(path);
    ck_assert_msg(player, "%s", error.message);
    return player;
}

START_TEST(any_mark_plays_on_to_the_same_end)
{
    const char *text = _i ? busy_pins : busy_text;
    struct player *player = open_player(text, "nagp1250aa1");
    ck_assert_int_eq(player_run(player, VFD_NEVER, &error), PLAYER_ENDED);
    struct sight end = look(player);
    ck_assert_uint_eq(end.received, _i ? 3 : 29);
    player_close(player);

    player = open_player(text, "nagp1250aa1");
    struct player_mark *marks[MARKS];
    for (vfd_time i = 0; i < MARKS; i++) {
        marks[i] = player_mark(player);
        ck_assert_int_eq(player_run(player, end.now * i / MARKS, &error), PLAYER_PAUSED);
        ck_assert_uint_eq(vfd_now(player_module(player)), end.now * i / MARKS);
    }
    for (int i = MARKS; i-- > 0; free(marks[i])) {
        ck_assert(player_return(player, marks[i], &error));
        ck_assert_int_eq(player_run(player, VFD_NEVER, &error), PLAYER_ENDED);
        expect_sight(player, &end);
    }
    player_close(player);
}
END_TEST

START_TEST(a_pause_counts_from_the_last_stop_bit)
{
    struct player *player = open_player("baud 9600\n00 00 00 +1s", NULL);
    ck_assert_int_eq(player_run(player, VFD_NEVER, &error), PLAYER_ENDED);
    ck_assert_uint_eq((vfd_now(player_module(player)) + 500) / VFD_US,
                      1000000 + 30 * 1000000 / 9600);
    player_close(player);
}
END_TEST

START_TEST(bytes_sent_under_a_held_reset_do_not_wait_for_ever)
{
    struct player *player = open_player("!reset-hold +1ms \"AB\" +1ms !reset-release", NULL);
    ck_assert_int_eq(player_run(player, VFD_NEVER, &error), PLAYER_ENDED);
    ck_assert_uint_eq(vfd_get_status(player_module(player)).lost, 2);
    player_close(player);
}
END_TEST

START_TEST(time_that_would_overflow_is_refused)
{
    struct player *player = open_player("+2000000h\n+2000000h\n", NULL);
    ck_assert_int_eq(player_run(player, VFD_SECOND, &error), PLAYER_PAUSED);
    ck_assert_int_eq(player_run(player, VFD_NEVER, &error), PLAYER_FAILED);
    ck_assert_ptr_nonnull(strstr(error.message, ":2: emulated time would overflow"));
    player_close(player);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_mark_plays_on_to_the_same_end, 0, 2);
    tcase_add_test(tests, a_pause_counts_from_the_last_stop_bit);
    tcase_add_test(tests, bytes_sent_under_a_held_reset_do_not_wait_for_ever);
    tcase_add_test(tests, time_that_would_overflow_is_refused);
}
