/* A host's lines and peripherals, with a module at the other end of the wires. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "app/host/wiring.h"
#include "render/ocr/ocr.h"
#include "tests/support/suite.h"

#define FULL_MODEL "gu140x32f-7003b" /* it has every serial link */
#define LCD_MODEL "gu128x32f-7806a"

static const struct environment environment;
static struct settings settings;
static struct wiring *wiring;
static struct error error;

static void tear_down(void)
{
    wiring_close(wiring);
    wiring = NULL;
}

/* Takes the names and values of settings, and then NULL. */
static void open_with(const char *name, ...)
{
    tear_down();
    settings = SETTINGS_DEFAULT;
    va_list rest;
    va_start(rest, name);
    for (; name; name = va_arg(rest, const char *))
        ck_assert(settings_set(&settings, name, va_arg(rest, const char *), &error));
    va_end(rest);
    wiring = wiring_open(&settings, &environment, NULL, NULL, &error);
}

static int add(enum peripheral_kind kind, const char *name)
{
    return wiring_add(wiring, kind, name, NO_LINE, NO_LINE, NO_LINE, NO_LINE);
}

static int add_uart(const char *name, double baud)
{
    int uart = add(WIRING_UART, name);
    wiring_set_uart(wiring, uart, baud, 8, PARITY_NONE, 1, false);
    return uart;
}

static int add_i2c(double hertz)
{
    int i2c = add(WIRING_I2C, "I2C");
    wiring_set_i2c(wiring, i2c, hertz);
    return i2c;
}

static void pass(vfd_time time)
{
    wiring_advance(wiring, wiring_now(wiring) + time);
}

static int transfer(int peripheral, int value)
{
    ck_assert(wiring_send(wiring, peripheral, value) &&
              wiring_flush(wiring, peripheral, VFD_NEVER));
    return wiring_receive(wiring, peripheral);
}

static void send_slowly(int peripheral, const char *text)
{
    for (; *text; text++) {
        transfer(peripheral, (uint8_t)*text);
        pass(VFD_MS);
    }
}

/* Returns how many bytes were acknowledged, counting the address. */
static int write_i2c(int i2c, int address, const char *text)
{
    wiring_send(wiring, i2c, I2C_START);
    int acknowledged = transfer(i2c, address << 1);
    for (; *text; text++)
        acknowledged += transfer(i2c, (uint8_t)*text);
    transfer(i2c, I2C_STOP);
    pass(20 * VFD_US);
    return acknowledged;
}

static void send_by_hand(const char *name, const char *text, vfd_time bit, bool inverted)
{
    for (; *text; text++) {
        for (int frame = *text << 2 | 0xC01; frame; frame >>= 1) {
            wiring_drive(wiring, wiring_line(wiring, name),
                         (frame & 1) != inverted ? LINE_HIGH : LINE_LOW);
            pass(bit);
        }
    }
}

static vfd_diagnostics mistakes_at_end(void)
{
    wiring_end(wiring, VFD_NEVER);
    return vfd_get_diagnostics(wiring_module(wiring), VFD_MISTAKE);
}

static void assert_shows(const char *expected)
{
    vfd_diagnostics mistakes = mistakes_at_end();
    ck_assert_msg(!mistakes.count, "%s", mistakes.items[0].message);
    char *text = ocr_read_glass(wiring_module(wiring));
    text[strcspn(text, "\n")] = '\0';
    ck_assert_str_eq(text, expected);
    free(text);
}

static void assert_silence(const char *explanation)
{
    vfd_diagnostics mistakes = mistakes_at_end();
    ck_assert_uint_eq(mistakes.count, 1);
    ck_assert_str_eq(mistakes.items[0].code, "no-input");
    ck_assert_msg(strstr(mistakes.items[0].message, explanation), "%s", mistakes.items[0].message);
}

START_TEST(the_module_is_on_the_first_uart_that_sends)
{
    open_with(NULL);
    int debug = add_uart("debug", 9600), display = add_uart("display", 38400);
    send_slowly(display, "Hi");
    send_slowly(debug, "noise");
    ck_assert(wiring_is_attached(wiring, display) && !wiring_is_attached(wiring, debug));
    assert_shows("Hi");
}

START_TEST(a_frame_takes_the_time_of_its_bits)
{
    open_with(NULL);
    int uart = add(WIRING_UART, "UART");
    wiring_set_uart(wiring, uart, 10000, 7, PARITY_ODD, 2, false);
    ck_assert(wiring_send(wiring, uart, 'A') && wiring_send(wiring, uart, 'B'));
    ck_assert(!wiring_flush(wiring, uart, 2199 * VFD_US));
    ck_assert_int_eq(wiring_pending(wiring, uart), 1);
    ck_assert(wiring_flush(wiring, uart, VFD_NEVER));
    ck_assert_uint_eq(wiring_now(wiring), 2200 * VFD_US);
}

/* The module takes the parity bit for its stop bit. 'C' has three bits set. */
START_TEST(the_parity_bit_is_on_the_wire)
{
    open_with(NULL);
    int uart = add(WIRING_UART, "UART");
    wiring_set_uart(wiring, uart, 38400, 8, PARITY_EVEN, 1, false);
    send_slowly(uart, "C");
    assert_shows("C");
    wiring_set_uart(wiring, uart, 38400, 8, PARITY_ODD, 1, false);
    send_slowly(uart, "C");
    ck_assert_str_eq(mistakes_at_end().items[0].code, "framing-error");
}

START_TEST(spi_chooses_the_link_by_its_bit_order)
{
    bool lsb_first = _i & 1;
    open_with("model", FULL_MODEL, NULL);
    int spi = add(WIRING_SPI, "SPI");
    wiring_set_spi(wiring, spi, 2e6, _i & 2 ? 3 : 0, lsb_first);
    send_slowly(spi, "Hello");
    ck_assert_int_eq(vfd_get_info(wiring_module(wiring))->link,
                     lsb_first ? VFD_LINK_SYNC : VFD_LINK_SPI);
    assert_shows("Hello");
}

START_TEST(a_link_that_is_given_stays)
{
    open_with("link", "async", NULL);
    int spi = add(WIRING_SPI, "SPI");
    wiring_set_spi(wiring, spi, 1e5, 3, true);
    send_slowly(spi, "Hello");
    assert_silence("SPI sent 5 bytes");
}

START_TEST(a_reset_before_the_link_is_chosen_still_counts)
{
    open_with("model", FULL_MODEL, "pin", "RESET_N=GP4", NULL);
    int spi = add(WIRING_SPI, "SPI");
    wiring_set_spi(wiring, spi, 1e5, 3, true);
    for (enum line_level level = LINE_LOW; level <= LINE_HIGH; level++) {
        pass(5 * VFD_MS);
        wiring_drive(wiring, wiring_line(wiring, "4"), level);
    }
    send_slowly(spi, "A");
    ck_assert_str_eq(mistakes_at_end().items[0].code, "overrun");
}

START_TEST(only_the_modules_address_is_acknowledged)
{
    open_with("model", FULL_MODEL, NULL);
    int i2c = add_i2c(400e3);
    ck_assert_int_eq(write_i2c(i2c, 0x3C, "X"), 0);
    ck_assert_int_eq(write_i2c(i2c, 0x50, "Hi"), 3);
    ck_assert_int_eq(write_i2c(i2c, 0x3C, "X"), 0);
    assert_shows("Hi");
}

START_TEST(the_i2c_master_waits_for_a_stretched_clock)
{
    char text[300] = "\x1F(a\x01\x02"; /* a wait of a second, and more than the buffer holds */
    memset(text + 5, '\r', 200);
    memcpy(text + 205, "End", 4);
    open_with("model", FULL_MODEL, NULL);
    ck_assert_int_eq(write_i2c(add_i2c(400e3), 0x50, text), 209);
    ck_assert_uint_gt(wiring_now(wiring), 900 * VFD_MS);
    assert_shows("End");
}

/* 0Fh FFh asks a 7806 for its status, which is the address of its cursor. */
START_TEST(replies_come_back)
{
    open_with("model", LCD_MODEL, "baud", "38400", NULL);
    int uart = add_uart("UART", 38400);
    send_slowly(uart, "abc\x0F");
    wiring_send(wiring, uart, 0xFF);
    pass(10 * VFD_MS);
    ck_assert_int_eq(wiring_receive(wiring, uart), 3);
    ck_assert_int_eq(wiring_receive(wiring, uart), -1);
}

START_TEST(busy_is_sensed_only_where_it_is_wired)
{
    open_with("cold", NULL, "pin", "BUSY=D9", NULL);
    int busy = wiring_line(wiring, "gpio9"), other = wiring_line(wiring, "8");
    ck_assert(wiring_read(wiring, busy));
    ck_assert_int_eq(wiring_sense(wiring, other), LINE_FLOATING);
    wiring_drive(wiring, busy, LINE_PULLED_UP);
    while (wiring_next_change(wiring) != VFD_NEVER)
        wiring_advance(wiring, wiring_next_change(wiring));
    ck_assert(!wiring_read(wiring, busy));
}

START_TEST(silence_names_the_pin_that_moved)
{
    open_with(NULL);
    send_by_hand("5", "Hi", VFD_SECOND / 19200, true);
    pass(VFD_MS);
    assert_silence("pin 5 moved");
    open_with("pin", "SIN=5", "baud", "19200", "level", "rs232", NULL);
    send_by_hand("5", "Hi", VFD_SECOND / 19200, true);
    assert_shows("Hi");
}

START_TEST(silence_names_the_address_that_was_called)
{
    open_with("model", FULL_MODEL, NULL);
    write_i2c(add_i2c(1e5), 0x71, "Hi");
    assert_silence("I2C called 71h, but the module is at 50h (perhaps --address 71)");
    open_with("model", FULL_MODEL, "address", "71", NULL);
    write_i2c(add_i2c(1e5), 0x71, "Hi");
    assert_shows("Hi");
}

START_TEST(a_stop_within_a_command_is_no_mistake)
{
    open_with(NULL);
    send_slowly(add_uart("UART", 38400), "A\x1F$");
    wiring_stop(wiring);
    ck_assert_uint_eq(vfd_get_diagnostics(wiring_module(wiring), VFD_MISTAKE).count, 0);
    ck_assert_uint_eq(mistakes_at_end().count, 1);
}

START_TEST(a_bad_wire_is_refused)
{
    open_with("pin", ((const char *[]){"SIN", "SIN=", "=3", "LED=3", "SDA=3", "D=3"})[_i], NULL);
    ck_assert_ptr_null(wiring);
    ck_assert_ptr_nonnull(strstr(error.message, "--pin"));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, the_module_is_on_the_first_uart_that_sends);
    tcase_add_test(tests, a_frame_takes_the_time_of_its_bits);
    tcase_add_test(tests, the_parity_bit_is_on_the_wire);
    tcase_add_loop_test(tests, spi_chooses_the_link_by_its_bit_order, 0, 4);
    tcase_add_test(tests, a_link_that_is_given_stays);
    tcase_add_test(tests, a_reset_before_the_link_is_chosen_still_counts);
    tcase_add_test(tests, only_the_modules_address_is_acknowledged);
    tcase_add_test(tests, the_i2c_master_waits_for_a_stretched_clock);
    tcase_add_test(tests, replies_come_back);
    tcase_add_test(tests, busy_is_sensed_only_where_it_is_wired);
    tcase_add_test(tests, silence_names_the_pin_that_moved);
    tcase_add_test(tests, silence_names_the_address_that_was_called);
    tcase_add_test(tests, a_stop_within_a_command_is_no_mistake);
    tcase_add_loop_test(tests, a_bad_wire_is_refused, 0, 6);
}
