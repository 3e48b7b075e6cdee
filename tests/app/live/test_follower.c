/* A live module's past must be what the module showed at the time. */
#include <stdlib.h>

#include "app/live/follower.h"
#include "tests/support/suite.h"
#include "util/minmax.h"

enum { MOMENTS = 200 };

static vfd *module;
static struct follower *follower;
static struct session *past;
static struct error error;

static void follow(vfd_config config)
{
    module = vfd_create(&config, NULL);
    follower = follower_open(module, &error);
    past = follower_session(follower);
}

static void teardown(void)
{
    follower_close(follower);
    vfd_destroy(module);
}

static void expect_glass_at(vfd_time time, struct frame *expected)
{
    ck_assert(session_seek(past, time, &error));
    struct frame *glass = frame_of_glass(session_timeline(past).module);
    ck_assert_msg(frame_equal(glass, expected), "it differs at %ju ns", (uintmax_t)time);
    free(glass);
    free(expected);
}

static const struct {
    const char *model;
    vfd_link link;
    vfd_flow flow;
} hosts[] = {{"nagp1250ab", VFD_LINK_ASYNC, VFD_FLOW_WAIT},
             {"nagp1250ab", VFD_LINK_SYNC, VFD_FLOW_NONE},
             {"gu140x32f-7003b", VFD_LINK_SPI, VFD_FLOW_WAIT},
             {"gu128x32f-7806a", VFD_LINK_PARALLEL, VFD_FLOW_WAIT}};

START_TEST(each_moment_is_as_it_was_on_a_link_that_was_chosen_late)
{
    struct frame *glasses[MOMENTS];
    vfd_time times[MOMENTS];
    uint64_t seed = 7;
    follow((vfd_config){.model = hosts[_i].model});
    vfd_act(module, VFD_RESET, 0, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_advance(module, VFD_SECOND);
    ck_assert(session_seek(past, VFD_SECOND, &error) && vfd_select_link(module, hosts[_i].link));
    for (int i = 0; i < MOMENTS; i++) {
        for (uint32_t count = random_below(&seed, 60); count > 0; count--)
            vfd_act(module, random_below(&seed, 999) ? VFD_BYTE : VFD_RESET,
                    (uint8_t)(8 + random_below(&seed, 120)), hosts[_i].flow, VFD_NEVER);
        vfd_advance(module, vfd_now(module) + 1 + random_below(&seed, 9 * VFD_MS));
        times[i] = vfd_now(module);
        glasses[i] = frame_of_glass(module);
        vfd_advance(module, times[i] + 1);
    }
    for (int i = MOMENTS; i-- > 0;)
        expect_glass_at(times[i], glasses[i]);
}
END_TEST

/* LSB first, and read as the clock rises. */
static void clock_in(uint8_t byte, vfd_time half_period)
{
    for (int edge = 0; edge < 16; edge++) {
        vfd_pins pins = vfd_get_inputs(module) & ~(vfd_pins)(VFD_PIN_SIN | VFD_PIN_SCK);
        pins |= (byte >> edge / 2 & 1 ? VFD_PIN_SIN : 0) | (edge % 2 ? VFD_PIN_SCK : 0);
        vfd_set_pins(module, vfd_now(module) + half_period, pins);
    }
}

START_TEST(a_byte_that_is_clocked_in_slowly_shows_no_sooner_than_it_did)
{
    follow((vfd_config){.link = VFD_LINK_SYNC});
    struct frame *blank = frame_of_glass(module);
    clock_in('A', VFD_MS);
    vfd_time last_edge = vfd_now(module);
    vfd_advance(module, last_edge + VFD_MS);
    ck_assert_int_eq(vfd_get_status(module).cursor_x, 7);
    expect_glass_at(last_edge - VFD_US, blank);
    expect_glass_at(vfd_now(module), frame_of_glass(module));
}
END_TEST

START_TEST(a_long_run_forgets_its_start_and_keeps_its_end)
{
    follow((vfd_config){0});
    vfd_send(module, "\x1FX\x09", 3, VFD_FLOW_WAIT, VFD_NEVER);
    ck_assert(session_seek(past, VFD_MS / 2, &error));
    struct frame *earlier = NULL;
    vfd_time then = 0;
    for (int i = 0; i < 600000; i++) {
        vfd_act(module, VFD_BYTE, (uint8_t)('A' + i % 23), VFD_FLOW_WAIT, VFD_NEVER);
        if (i == 400000) {
            earlier = frame_of_glass(module);
            then = vfd_now(module);
        }
    }
    struct timeline timeline = session_timeline(past);
    ck_assert_uint_gt(timeline.start, timeline.length / 2);
    ck_assert_uint_eq(timeline.marker_count, 0);
    ck_assert(session_step(past, &error));
    ck_assert_uint_ge(vfd_now(timeline.module), timeline.start);
    expect_glass_at(then, earlier);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_loop_test(tests, each_moment_is_as_it_was_on_a_link_that_was_chosen_late, 0,
                        COUNT(hosts));
    tcase_add_test(tests, a_byte_that_is_clocked_in_slowly_shows_no_sooner_than_it_did);
    tcase_add_test(tests, a_long_run_forgets_its_start_and_keeps_its_end);
}
