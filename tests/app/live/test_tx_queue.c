/* The transmit queue and the serial port, on a clock that the tests move. */
#include <string.h>

#include "app/live/serial_port.h"
#include "tests/app/live/fixture.h"
#include "tests/support/suite.h"

#define WAIT_10_SECONDS "\x1f(a\x01\x14"

static struct fixture fixture;

static void add(enum tx_sender sender, const char *text)
{
    tx_queue_add(fixture.queue, sender, (const uint8_t *)text, strlen(text));
}

static void run_to(vfd_time time)
{
    tx_queue_send(fixture.queue, time);
    vfd_advance(fixture.module, time);
}

static void teardown(void)
{
    fixture_close(&fixture);
}

START_TEST(bytes_go_back_to_back_however_seldom_the_loop_wakes)
{
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_NONE);
    tx_queue_add(fixture.queue, TX_SENDER_PTY, (uint8_t[3840]){0}, 3840);
    uint64_t seed = 1;
    for (vfd_time time = 0; !tx_queue_send(fixture.queue, time);)
        time += random_below(&seed, 20 * VFD_MS);
    ck_assert_double_eq_tol((double)vfd_get_status(fixture.module).link_free, VFD_SECOND,
                            5 * VFD_US);
}
END_TEST

START_TEST(a_sender_that_floods_keeps_to_its_share)
{
    static const uint8_t flood[TX_QUEUE_SHARE + 100];
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
    tx_queue_add(fixture.queue, TX_SENDER_TCP, flood, sizeof flood);
    for (int i = 0; i < 5 * TX_QUEUE_SHARE; i++)
        tx_queue_add_reset(fixture.queue, TX_SENDER_TCP);
    ck_assert_uint_eq(tx_queue_room(fixture.queue, TX_SENDER_TCP), 0);
    ck_assert_uint_eq(tx_queue_room(fixture.queue, TX_SENDER_PTY), TX_QUEUE_SHARE);
    ck_assert_uint_eq(tx_queue_next_offset(fixture.queue), TX_QUEUE_SHARE);
}
END_TEST

START_TEST(a_reset_waits_its_turn)
{
    fixture_open(&fixture, "nagp1250aa1", VFD_FLOW_WAIT);
    add(TX_SENDER_PTY, "\x1b@ab");
    tx_queue_add_reset(fixture.queue, TX_SENDER_PTY);
    add(TX_SENDER_PTY, "cd");
    fixture_finish(&fixture);
    ck_assert_str_eq(fixture.wire, "\x1b@ab!cd");
}
END_TEST

START_TEST(a_reset_does_not_wait_out_a_long_action)
{
    fixture_open(&fixture, "nagp1250aa1", VFD_FLOW_WAIT);
    add(TX_SENDER_PTY, WAIT_10_SECONDS "held");
    tx_queue_add_reset(fixture.queue, TX_SENDER_PTY);
    add(TX_SENDER_PTY, "cd");
    while (!tx_queue_is_executed(fixture.queue))
        run_to(tx_queue_next_change(fixture.queue));
    ck_assert_str_eq(fixture.wire, WAIT_10_SECONDS "!cd");
    ck_assert_uint_lt(vfd_now(fixture.module), 2 * TX_QUEUE_RESET_TIMEOUT);
}
END_TEST

START_TEST(the_reset_button_drops_the_queue)
{
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
    add(TX_SENDER_PTY, "abc");
    run_to(0);
    tx_queue_reset_now(fixture.queue);
    fixture_finish(&fixture);
    ck_assert_str_eq(fixture.wire, "a!");
}
END_TEST

/* The host looks at CTS at random moments, and sends when it may. */
START_TEST(a_host_that_checks_cts_loses_nothing)
{
    static const char alphabet[] = "\x1b@\x0c\x0f\x01\nAB";
    uint64_t seed = (uint64_t)_i, sent = 0;
    fixture_open(&fixture, vfd_model_name((size_t)_i), VFD_FLOW_NONE);
    for (vfd_time time = 0; sent < 2000; time += random_below(&seed, 300 * VFD_US)) {
        run_to(time);
        if (!tx_queue_is_clear_to_send(fixture.queue))
            continue;
        add(TX_SENDER_PTY, (char[]){alphabet[random_below(&seed, sizeof alphabet - 1)], '\0'});
        sent++;
    }
    fixture_finish(&fixture);
    ck_assert_uint_eq(vfd_get_status(fixture.module).received, sent);
    ck_assert_uint_eq(vfd_get_status(fixture.module).lost, 0);
}
END_TEST

/* A loop that sleeps until each next change must get to the end, and then sleep for good. */
START_TEST(sleeping_until_each_change_ends_idle)
{
    fixture_open(&fixture, vfd_model_name((size_t)_i), VFD_FLOW_WAIT);
    add(TX_SENDER_PTY, "\x1b@ab\x0f\x01");
    tx_queue_add_reset(fixture.queue, TX_SENDER_PTY);
    add(TX_SENDER_PTY, "cd\x0f\x0c"); /* the 7806's cursor would flash for ever */
    for (int wakes = 0; tx_queue_next_change(fixture.queue) != VFD_NEVER; wakes++) {
        ck_assert_int_lt(wakes, 200);
        run_to(tx_queue_next_change(fixture.queue));
    }
    ck_assert(tx_queue_is_executed(fixture.queue));
    ck_assert(tx_queue_is_clear_to_send(fixture.queue));
}
END_TEST

START_TEST(a_reply_goes_to_whoever_asked)
{
    uint8_t replies[4];
    fixture_open(&fixture, "gu128x32f-7806a", VFD_FLOW_WAIT);
    add(TX_SENDER_PTY, "\x0f\x85");
    add(TX_SENDER_TCP, "\x0f\xff");
    add(TX_SENDER_PTY, "x");
    fixture_finish(&fixture);
    ck_assert_uint_eq(tx_queue_take_replies(fixture.queue, TX_SENDER_PTY, replies, sizeof replies),
                      0);
    ck_assert_uint_eq(tx_queue_take_replies(fixture.queue, TX_SENDER_TCP, replies, sizeof replies),
                      1);
}
END_TEST

START_TEST(a_pulse_of_either_polarity_resets_once)
{
    static const int levels[] = {SERIAL_DTR, SERIAL_DTR, SERIAL_RTS, 0};
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
    struct serial_port port = serial_port_new(fixture.queue, TX_SENDER_PTY, SERIAL_RTS);
    for (size_t i = 0; i < 4; i++) {
        serial_port_set_outputs(&port, levels[i]);
        serial_port_write(&port, (const uint8_t *)"abcd" + i, 1);
    }
    fixture_finish(&fixture);
    ck_assert_str_eq(fixture.wire, "!abc!d");
}
END_TEST

START_TEST(wrong_settings_are_reported_once_at_the_next_byte)
{
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
    struct serial_port port = serial_port_new(fixture.queue, TX_SENDER_PTY, 0);
    serial_port_write(&port, (const uint8_t *)"abc", 3);
    run_to(0);
    port.baud = 9600;
    serial_port_write(&port, (const uint8_t *)"d", 1);
    serial_port_write(&port, (const uint8_t *)"e", 1);

    vfd_diagnostics found = vfd_get_diagnostics(fixture.module, VFD_MISTAKE);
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
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_test(tests, bytes_go_back_to_back_however_seldom_the_loop_wakes);
    tcase_add_test(tests, a_sender_that_floods_keeps_to_its_share);
    tcase_add_test(tests, a_reset_waits_its_turn);
    tcase_add_test(tests, a_reset_does_not_wait_out_a_long_action);
    tcase_add_test(tests, the_reset_button_drops_the_queue);
    tcase_add_loop_test(tests, a_host_that_checks_cts_loses_nothing, 0, models);
    tcase_add_loop_test(tests, sleeping_until_each_change_ends_idle, 0, models);
    tcase_add_test(tests, a_reply_goes_to_whoever_asked);
    tcase_add_test(tests, a_pulse_of_either_polarity_resets_once);
    tcase_add_test(tests, wrong_settings_are_reported_once_at_the_next_byte);
}
