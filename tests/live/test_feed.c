/* The transmit queue and the UART, on a clock that the tests move. */
#include <string.h>
#include <sys/ioctl.h>

#include "app/live/serial_settings.h"
#include "tests/live/fixture.h"
#include "tests/support/suite.h"

#define WAIT_10_SECONDS "\x1f(a\x01\x14"

static struct rig rig;

static void add(enum sender sender, const char *text)
{
    feed_add(rig.feed, sender, (const uint8_t *)text, strlen(text));
}

static void run_to(vfd_time time)
{
    feed_send(rig.feed, time);
    vfd_advance(rig.module, time);
}

static void close_rig(void)
{
    rig_close(&rig);
}

START_TEST(bytes_go_back_to_back_however_seldom_the_loop_wakes)
{
    rig_open(&rig, "nagp1250ab", VFD_FLOW_NONE);
    feed_add(rig.feed, SENDER_PTY, (uint8_t[3840]){0}, 3840);
    uint64_t seed = 1;
    for (vfd_time time = 0; !feed_send(rig.feed, time);)
        time += random_below(&seed, 20 * VFD_MS);
    ck_assert_double_eq_tol((double)vfd_get_status(rig.module).link_free, VFD_SECOND, 5 * VFD_US);
}
END_TEST

START_TEST(a_sender_that_floods_keeps_to_its_share)
{
    static const uint8_t flood[FEED_SHARE + 100];
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    feed_add(rig.feed, SENDER_TCP, flood, sizeof flood);
    for (int i = 0; i < 5 * FEED_SHARE; i++)
        feed_add_reset(rig.feed, SENDER_TCP);
    ck_assert_uint_eq(feed_room(rig.feed, SENDER_TCP), 0);
    ck_assert_uint_eq(feed_room(rig.feed, SENDER_PTY), FEED_SHARE);
    ck_assert_uint_eq(feed_next_offset(rig.feed), FEED_SHARE);
}
END_TEST

START_TEST(a_reset_keeps_its_place)
{
    rig_open(&rig, "nagp1250aa1", VFD_FLOW_WAIT);
    add(SENDER_PTY, "\x1b@ab");
    feed_add_reset(rig.feed, SENDER_PTY);
    add(SENDER_PTY, "cd");
    rig_settle(&rig);
    ck_assert_str_eq(rig.wire, "\x1b@ab!cd");
}
END_TEST

START_TEST(a_reset_does_not_wait_out_a_long_action)
{
    rig_open(&rig, "nagp1250aa1", VFD_FLOW_WAIT);
    add(SENDER_PTY, WAIT_10_SECONDS "held");
    feed_add_reset(rig.feed, SENDER_PTY);
    add(SENDER_PTY, "cd");
    while (!feed_is_executed(rig.feed))
        run_to(feed_next_change(rig.feed));
    ck_assert_str_eq(rig.wire, WAIT_10_SECONDS "!cd");
    ck_assert_uint_lt(vfd_now(rig.module), 2 * FEED_PATIENCE);
}
END_TEST

START_TEST(the_reset_button_drops_the_queue)
{
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    add(SENDER_PTY, "abc");
    run_to(0);
    feed_reset_now(rig.feed);
    rig_settle(&rig);
    ck_assert_str_eq(rig.wire, "a!");
}
END_TEST

/* The host looks at CTS at random moments, and sends when it may. */
START_TEST(a_host_that_heeds_cts_loses_nothing)
{
    static const char alphabet[] = "\x1b@\x0c\x0f\x01\nAB";
    uint64_t seed = (uint64_t)_i, sent = 0;
    rig_open(&rig, vfd_model_name((size_t)_i), VFD_FLOW_NONE);
    for (vfd_time time = 0; sent < 2000; time += random_below(&seed, 300 * VFD_US)) {
        run_to(time);
        if (!feed_is_clear_to_send(rig.feed))
            continue;
        add(SENDER_PTY, (char[]){alphabet[random_below(&seed, sizeof alphabet - 1)], '\0'});
        sent++;
    }
    rig_settle(&rig);
    ck_assert_uint_eq(vfd_get_status(rig.module).received, sent);
    ck_assert_uint_eq(vfd_get_status(rig.module).lost, 0);
}
END_TEST

/* A loop that sleeps until each next change must get to the end, and then sleep for good. */
START_TEST(the_next_change_leads_to_rest)
{
    rig_open(&rig, vfd_model_name((size_t)_i), VFD_FLOW_WAIT);
    add(SENDER_PTY, "\x1b@ab\x0f\x01");
    feed_add_reset(rig.feed, SENDER_PTY);
    add(SENDER_PTY, "cd\x0f\x0c"); /* the 7806's cursor would flash for ever */
    for (int wakes = 0; feed_next_change(rig.feed) != VFD_NEVER; wakes++) {
        ck_assert_int_lt(wakes, 200);
        run_to(feed_next_change(rig.feed));
    }
    ck_assert(feed_is_executed(rig.feed));
    ck_assert(feed_is_clear_to_send(rig.feed));
}
END_TEST

START_TEST(a_reply_goes_to_whoever_asked)
{
    uint8_t replies[4];
    rig_open(&rig, "gu128x32f-7806a", VFD_FLOW_WAIT);
    add(SENDER_PTY, "\x0f\x85");
    add(SENDER_TCP, "\x0f\xff");
    add(SENDER_PTY, "x");
    rig_settle(&rig);
    ck_assert_uint_eq(feed_take_replies(rig.feed, SENDER_PTY, replies, sizeof replies), 0);
    ck_assert_uint_eq(feed_take_replies(rig.feed, SENDER_TCP, replies, sizeof replies), 1);
}
END_TEST

START_TEST(a_pulse_of_either_polarity_resets_once)
{
    static const int levels[] = {TIOCM_DTR, TIOCM_DTR, TIOCM_RTS, 0};
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    struct uart uart = uart_new(rig.feed, SENDER_PTY, TIOCM_RTS);
    for (size_t i = 0; i < 4; i++) {
        uart_set_outputs(&uart, levels[i]);
        uart_write(&uart, (const uint8_t *)"abcd" + i, 1);
    }
    rig_settle(&rig);
    ck_assert_str_eq(rig.wire, "!abc!d");
}
END_TEST

START_TEST(wrong_settings_are_reported_once_at_the_next_byte)
{
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    struct uart uart = uart_new(rig.feed, SENDER_PTY, 0);
    uart_write(&uart, (const uint8_t *)"abc", 3);
    run_to(0);
    uart.baud = 9600;
    uart_write(&uart, (const uint8_t *)"d", 1);
    uart_write(&uart, (const uint8_t *)"e", 1);

    vfd_diagnostics found = vfd_get_diagnostics(rig.module, VFD_MISTAKE);
    ck_assert_uint_eq(found.count, 1);
    ck_assert_str_eq(found.items[0].code, "baud-mismatch");
    ck_assert_uint_eq(found.items[0].offset, 3);
    ck_assert_uint_eq(found.items[0].count, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    int models = 0;
    while (vfd_model_name((size_t)models))
        models++;
    tcase_add_checked_fixture(tests, NULL, close_rig);
    tcase_add_test(tests, bytes_go_back_to_back_however_seldom_the_loop_wakes);
    tcase_add_test(tests, a_sender_that_floods_keeps_to_its_share);
    tcase_add_test(tests, a_reset_keeps_its_place);
    tcase_add_test(tests, a_reset_does_not_wait_out_a_long_action);
    tcase_add_test(tests, the_reset_button_drops_the_queue);
    tcase_add_loop_test(tests, a_host_that_heeds_cts_loses_nothing, 0, models);
    tcase_add_loop_test(tests, the_next_change_leads_to_rest, 0, models);
    tcase_add_test(tests, a_reply_goes_to_whoever_asked);
    tcase_add_test(tests, a_pulse_of_either_polarity_resets_once);
    tcase_add_test(tests, wrong_settings_are_reported_once_at_the_next_byte);
}
