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
    tx_queue_add(rig.queue, sender, (const uint8_t *)text, strlen(text));
}

static void run_to(vfd_time time)
{
    tx_queue_send(rig.queue, time);
    vfd_advance(rig.module, time);
}

static void close_rig(void)
{
    rig_close(&rig);
}

START_TEST(bytes_go_back_to_back_however_seldom_the_loop_wakes)
{
    rig_open(&rig, "nagp1250ab", VFD_FLOW_NONE);
    tx_queue_add(rig.queue, SENDER_PTY, (uint8_t[3840]){0}, 3840);
    uint64_t seed = 1;
    for (vfd_time time = 0; !tx_queue_send(rig.queue, time);)
        time += random_below(&seed, 20 * VFD_MS);
    ck_assert_double_eq_tol((double)vfd_get_status(rig.module).link_free, VFD_SECOND, 5 * VFD_US);
}
END_TEST

START_TEST(a_sender_that_floods_keeps_to_its_share)
{
    static const uint8_t flood[TX_QUEUE_SHARE + 100];
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    tx_queue_add(rig.queue, SENDER_TCP, flood, sizeof flood);
    for (int i = 0; i < 5 * TX_QUEUE_SHARE; i++)
        tx_queue_add_reset(rig.queue, SENDER_TCP);
    ck_assert_uint_eq(tx_queue_room(rig.queue, SENDER_TCP), 0);
    ck_assert_uint_eq(tx_queue_room(rig.queue, SENDER_PTY), TX_QUEUE_SHARE);
    ck_assert_uint_eq(tx_queue_next_offset(rig.queue), TX_QUEUE_SHARE);
}
END_TEST

START_TEST(a_reset_keeps_its_place)
{
    rig_open(&rig, "nagp1250aa1", VFD_FLOW_WAIT);
    add(SENDER_PTY, "\x1b@ab");
    tx_queue_add_reset(rig.queue, SENDER_PTY);
    add(SENDER_PTY, "cd");
    rig_settle(&rig);
    ck_assert_str_eq(rig.wire, "\x1b@ab!cd");
}
END_TEST

START_TEST(a_reset_does_not_wait_out_a_long_action)
{
    rig_open(&rig, "nagp1250aa1", VFD_FLOW_WAIT);
    add(SENDER_PTY, WAIT_10_SECONDS "held");
    tx_queue_add_reset(rig.queue, SENDER_PTY);
    add(SENDER_PTY, "cd");
    while (!tx_queue_is_executed(rig.queue))
        run_to(tx_queue_next_change(rig.queue));
    ck_assert_str_eq(rig.wire, WAIT_10_SECONDS "!cd");
    ck_assert_uint_lt(vfd_now(rig.module), 2 * TX_QUEUE_RESET_TIMEOUT);
}
END_TEST

START_TEST(the_reset_button_drops_the_queue)
{
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    add(SENDER_PTY, "abc");
    run_to(0);
    tx_queue_reset_now(rig.queue);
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
        if (!tx_queue_is_clear_to_send(rig.queue))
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
    tx_queue_add_reset(rig.queue, SENDER_PTY);
    add(SENDER_PTY, "cd\x0f\x0c"); /* the 7806's cursor would flash for ever */
    for (int wakes = 0; tx_queue_next_change(rig.queue) != VFD_NEVER; wakes++) {
        ck_assert_int_lt(wakes, 200);
        run_to(tx_queue_next_change(rig.queue));
    }
    ck_assert(tx_queue_is_executed(rig.queue));
    ck_assert(tx_queue_is_clear_to_send(rig.queue));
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
    ck_assert_uint_eq(tx_queue_take_replies(rig.queue, SENDER_PTY, replies, sizeof replies), 0);
    ck_assert_uint_eq(tx_queue_take_replies(rig.queue, SENDER_TCP, replies, sizeof replies), 1);
}
END_TEST

START_TEST(a_pulse_of_either_polarity_resets_once)
{
    static const int levels[] = {TIOCM_DTR, TIOCM_DTR, TIOCM_RTS, 0};
    rig_open(&rig, "nagp1250ab", VFD_FLOW_WAIT);
    struct uart uart = uart_new(rig.queue, SENDER_PTY, TIOCM_RTS);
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
    struct uart uart = uart_new(rig.queue, SENDER_PTY, 0);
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
