/* Requests to the telnet serial port. The codes are those of RFC 854 and RFC 2217. */

#include "app/live/rfc2217.h"
#include "tests/app/live/fixture.h"
#include "tests/support/suite.h"

struct bytes {
    const char *start;
    size_t count;
};

#define BYTES(text)                                                                                \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }
#define COM_PORT(body) "\xff\xfa\x2c" body "\xff\xf0"
#define WILL_COM_PORT "\xff\xfb\x2c"

static const struct {
    struct bytes sent, answer;
    const char *wire;
} cases[] = {
    {BYTES("a\xff\xffz\r\n"), BYTES(""), "a\xffz\r\n"},
    {BYTES("a\xff\xf1z"), BYTES(""), "az"},
    /* Options: accepted once, refused, and ours agreed to. */
    {BYTES(WILL_COM_PORT WILL_COM_PORT), BYTES("\xff\xfd\x2c"), ""},
    {BYTES("\xff\xfd\x01\xff\xfb\xc8"), BYTES("\xff\xfc\x01\xff\xfe\xc8"), ""},
    {BYTES("\xff\xfd\x00\xff\xfb\x00\xff\xfc\x01"), BYTES(""), ""},
    /* Settings: asked for, set, and with FFh in the value. */
    {BYTES(COM_PORT("\x01\0\0\0\0")), BYTES(COM_PORT("\x65\0\0\x96\0")), ""},
    {BYTES(COM_PORT("\x01\0\0\x25\x80")), BYTES(COM_PORT("\x65\0\0\x25\x80")), ""},
    {BYTES(COM_PORT("\x01\0\0\0\xff\xff")), BYTES(COM_PORT("\x65\0\0\0\xff\xff")), ""},
    {BYTES(COM_PORT("\x02\0")), BYTES(COM_PORT("\x66\x08")), ""},
    {BYTES(COM_PORT("\x03\0")), BYTES(COM_PORT("\x67\x01")), ""},
    {BYTES(COM_PORT("\x04\x02")), BYTES(COM_PORT("\x68\x02")), ""},
    {BYTES(COM_PORT("\x05\0")), BYTES(COM_PORT("\x69\x01")), ""},
    {BYTES(COM_PORT("\0")), BYTES(COM_PORT("\x64vfdemu")), ""},
    {BYTES("a" COM_PORT("\x0c\x02")), BYTES(COM_PORT("\x70\x02")), "a"},
    /* RTS is wired to /RESET, and DTR is not. */
    {BYTES(COM_PORT("\x05\x0a")), BYTES(COM_PORT("\x69\x0b")), ""},
    {BYTES("a" COM_PORT("\x05\x0c") "z"), BYTES(COM_PORT("\x69\x0c")), "a!z"},
    {BYTES("a" COM_PORT("\x05\x09") "z"), BYTES(COM_PORT("\x69\x09")), "az"},
    /* Too short, too long, another option's, and broken off. */
    {BYTES("\xff\xfa\xff\xf0" COM_PORT("\x01\x01") "z"), BYTES(""), "z"},
    {BYTES(COM_PORT("\x01ghijklmnopqrstuvwxyz") "z"), BYTES(""), "z"},
    {BYTES("\xff\xfa\x18\x02\x07\xff\xf0z"), BYTES(""), "z"},
    {BYTES("\xff\xfa\x2c\x02\xff\xf1z"), BYTES(""), "z"},
};

static struct fixture fixture;
static struct serial_port port;
static struct outbox outbox;
static struct rfc2217 telnet;

static void connect_to(const char *model)
{
    fixture_open(&fixture, model, VFD_FLOW_WAIT);
    port = serial_port_new(fixture.queue, TX_SENDER_RFC2217, SERIAL_RTS);
    rfc2217_begin(&telnet, &port, &outbox);
    outbox.count = 0;
}

static void teardown(void)
{
    fixture_close(&fixture);
}

/* A byte at a time, since TCP may split it anywhere. */
static void send_bytes(struct bytes bytes)
{
    for (size_t i = 0; i < bytes.count; i++)
        rfc2217_receive(&telnet, (const uint8_t *)bytes.start + i, 1);
}

static void expect(struct bytes bytes)
{
    ck_assert_uint_eq(outbox.count, bytes.count);
    ck_assert_mem_eq(outbox.bytes, bytes.start, bytes.count);
    outbox.count = 0;
}

static void expect_flushed(struct bytes bytes)
{
    rfc2217_flush(&telnet);
    expect(bytes);
}

START_TEST(answers_each_request)
{
    connect_to("nagp1250ab");
    send_bytes(cases[_i].sent);
    expect(cases[_i].answer);
    fixture_finish(&fixture);
    ck_assert_str_eq(fixture.wire, cases[_i].wire);
}
END_TEST

START_TEST(the_modem_state_is_sent_at_the_start_and_on_each_change)
{
    connect_to("nagp1250aa1");
    expect_flushed((struct bytes)BYTES(""));
    send_bytes((struct bytes)BYTES(WILL_COM_PORT));
    expect_flushed((struct bytes)BYTES("\xff\xfd\x2c" COM_PORT("\x6b\x30")));
    expect_flushed((struct bytes)BYTES(""));
    send_bytes((struct bytes)BYTES("\x1b@"));
    expect_flushed((struct bytes)BYTES(COM_PORT("\x6b\x03")));
    tx_queue_send(fixture.queue, VFD_SECOND);
    vfd_advance(fixture.module, VFD_SECOND);
    expect_flushed((struct bytes)BYTES(COM_PORT("\x6b\x33")));
}
END_TEST

START_TEST(a_reply_is_escaped_and_waits_while_the_client_suspends)
{
    connect_to("gu128x32f-7806a");
    send_bytes((struct bytes)BYTES(COM_PORT("\x08") "\xff\xff\x0f\x80\x0f\xfe"));
    fixture_finish(&fixture);
    expect_flushed((struct bytes)BYTES(""));
    send_bytes((struct bytes)BYTES(COM_PORT("\x09")));
    expect_flushed((struct bytes)BYTES("\xff\xff"));
}
END_TEST

START_TEST(answers_that_are_never_read_are_dropped_whole)
{
    connect_to("nagp1250ab");
    for (int i = 0; i < OUTBOX_CAPACITY; i++)
        send_bytes((struct bytes)BYTES(COM_PORT("\x02\0")));
    ck_assert_uint_le(outbox.count, OUTBOX_CAPACITY);
    ck_assert_uint_eq(outbox.count % (sizeof COM_PORT("\x66\x08") - 1), 0);
}
END_TEST

START_TEST(parity_is_a_mismatch)
{
    connect_to("nagp1250ab");
    send_bytes((struct bytes)BYTES(COM_PORT("\x03\x03") "z"));
    vfd_diagnostics found = vfd_get_diagnostics(fixture.module, VFD_MISTAKE);
    ck_assert_uint_eq(found.count, 1);
    ck_assert_str_eq(found.items[0].code, "baud-mismatch");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_loop_test(tests, answers_each_request, 0, COUNT(cases));
    tcase_add_test(tests, the_modem_state_is_sent_at_the_start_and_on_each_change);
    tcase_add_test(tests, a_reply_is_escaped_and_waits_while_the_client_suspends);
    tcase_add_test(tests, answers_that_are_never_read_are_dropped_whole);
    tcase_add_test(tests, parity_is_a_mismatch);
}
