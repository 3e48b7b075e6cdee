/* What a host has besides the module: levels, analog values, buttons and a clock. */
#include <stdarg.h>
#include <string.h>

#include "app/host/inputs.h"
#include "tests/support/suite.h"

enum { RTC = 0x68 };

static const struct environment environment;
static struct settings settings;
static struct wiring *wiring;
static struct error error;
static int i2c;

static void tear_down(void)
{
    wiring_close(wiring);
    wiring = NULL;
}

/* Takes the names and values of settings, and then NULL. */
static void open_with(const char *name, ...)
{
    settings = SETTINGS_DEFAULT;
    settings.model = "gu140x32f-7003b"; /* it has I2C */
    va_list rest;
    va_start(rest, name);
    for (; name; name = va_arg(rest, const char *))
        ck_assert(settings_set(&settings, name, va_arg(rest, const char *), &error));
    va_end(rest);
    if (!(wiring = wiring_open(&settings, &environment, NULL, NULL, &error)))
        return;
    i2c = wiring_add(wiring, WIRING_I2C, "I2C", NO_LINE, NO_LINE, NO_LINE, NO_LINE);
    wiring_set_i2c(wiring, i2c, 100000);
}

static void pass(vfd_time time)
{
    wiring_advance(wiring, wiring_now(wiring) + time);
}

static bool level(const char *pin)
{
    return wiring_read(wiring, wiring_line(wiring, pin));
}

static int analog(const char *pin)
{
    return inputs_read_analog(wiring, wiring_line(wiring, pin), 1023);
}

static int count_notes(bool has_ended)
{
    int count = 0;
    while (inputs_take_note(wiring, has_ended, &error))
        count++;
    return count;
}

static int transfer(int value)
{
    ck_assert(wiring_send(wiring, i2c, value) && wiring_flush(wiring, i2c, VFD_NEVER));
    return wiring_receive(wiring, i2c);
}

/* Returns whether the address was acknowledged. */
static bool write_to(int address, const char *bytes, size_t count)
{
    transfer(I2C_START);
    bool answered = transfer(address << 1);
    for (size_t i = 0; i < count; i++)
        ck_assert(transfer((uint8_t)bytes[i]));
    transfer(I2C_STOP);
    pass(20 * VFD_US);
    return answered;
}

static void assert_registers(char first, const char *expected, size_t count)
{
    ck_assert(write_to(RTC, &first, 1));
    transfer(I2C_START);
    ck_assert(transfer(RTC << 1 | 1));
    for (size_t i = 0; i < count; i++)
        ck_assert_int_eq(transfer(i + 1 < count ? I2C_READ_ACK : I2C_READ_NACK),
                         (uint8_t)expected[i]);
    transfer(I2C_STOP);
    pass(20 * VFD_US);
}

START_TEST(inputs_come_in_order_of_time)
{
    open_with("input", "2=none@3s", "input", "2=0@1s", "input", "GP2=1@2s", NULL);
    wiring_drive(wiring, wiring_line(wiring, "2"), LINE_PULLED_UP);
    pass(0);
    ck_assert_uint_eq(wiring_next_change(wiring), VFD_SECOND);
    pass(VFD_SECOND - 1);
    uint32_t count = wiring_sense_count(wiring);
    ck_assert(level("2"));
    pass(1);
    ck_assert(!level("2") && wiring_sense_count(wiring) != count);
    wiring_drive(wiring, wiring_line(wiring, "2"), LINE_PULLED_DOWN);
    pass(VFD_SECOND);
    ck_assert(level("2"));
    pass(VFD_SECOND);
    ck_assert(!level("2"));
    ck_assert_uint_eq(wiring_next_change(wiring), VFD_NEVER);
}

START_TEST(a_restart_plays_timed_inputs_again_and_keeps_the_rest)
{
    open_with("input", "A0=100", "input", "A0=200@1s", "input", "A1=5", NULL);
    pass(5 * VFD_SECOND);
    ck_assert(inputs_set(wiring, "A1=7", &error));
    wiring_release(wiring);
    vfd_advance(wiring_module(wiring), 6 * VFD_SECOND); /* as the runner awaits the start-up */
    pass(VFD_SECOND - 1);
    ck_assert(analog("A0") == 100 && analog("A1") == 7);
    pass(1);
    ck_assert_int_eq(analog("A0"), 200);
}

START_TEST(a_button_opposes_the_resting_level_for_long_enough)
{
    open_with("button", "2", "button", "3", "button", "4", "input", "4=1", NULL);
    wiring_drive(wiring, wiring_line(wiring, "2"), LINE_PULLED_UP);
    for (size_t button = 0; button < 3; button++)
        inputs_press(wiring, button, true);
    inputs_press(wiring, 0, false);
    pass(100 * VFD_MS);
    ck_assert(!level("2") && level("3") && !level("4"));
    pass(VFD_SECOND);
    ck_assert(level("2") && !inputs_is_pressed(wiring, 0) && level("3"));
}

START_TEST(buttons_with_values_make_a_keypad)
{
    open_with("button", "A0=0", "button", "A0=741", NULL);
    ck_assert_int_eq(analog("A0"), 1023);
    inputs_press(wiring, 1, true);
    ck_assert_int_eq(analog("A0"), 741);
    ck_assert_int_eq(count_notes(true), 0);
}

START_TEST(what_the_host_misses_is_said_once)
{
    open_with(NULL);
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(analog("A3"), 0);
        ck_assert_int_eq(count_notes(false), !i);
    }
    ck_assert_ptr_nonnull(strstr(error.message, "--input A3="));
    for (int address = 1; address < 128; address++)
        ck_assert(write_to(address, "", 0) == (address == 0x50));
    write_to(0x50, "A", 1);
    ck_assert_int_eq(count_notes(true), 0);
    for (int i = 0; i < 2; i++) {
        ck_assert(!write_to(RTC, "", 0));
        pass(VFD_SECOND);
        ck_assert_int_eq(count_notes(false), !i);
    }
    ck_assert(strstr(error.message, "68h") && strstr(error.message, "--rtc"));
}

/* 28 February 2028 is a Monday. */
START_TEST(the_clock_counts_through_a_leap_day_beside_the_module)
{
    open_with("rtc", "2028-02-28 23:59:58", NULL);
    assert_registers(0, "\x58\x59\x23\x02\x28\x02\x28", 7);
    ck_assert(write_to(0x50, "Hi", 2));
    pass(2 * VFD_SECOND);
    assert_registers(0, "\x00\x00\x00\x03\x29\x02\x28", 7);
    pass(VFD_SECOND * 3600 * 24 * 307);
    assert_registers(3, "\x02\x01\x01\x29", 4);
    assert_registers(0x0F, "\x00\x00\x19", 3);
    ck_assert_uint_eq(vfd_get_status(wiring_module(wiring)).received, 2);
    ck_assert_uint_eq(vfd_get_diagnostics(wiring_module(wiring), VFD_MISTAKE).count, 0);
}

START_TEST(the_host_sets_halts_and_stores)
{
    open_with("rtc", "2026-01-02", NULL);
    write_to(RTC, "\x00\x59\x59\x71\x07\x31\x12\x99", 8); /* 11:59:59 PM */
    pass(VFD_SECOND);
    assert_registers(0, "\x00\x00\x52\x01\x01\x01\x00", 7);
    write_to(RTC, "\x3F\xAB\x90", 3); /* the last byte of RAM, and then CH */
    pass(5 * VFD_SECOND);
    assert_registers(0x3F, "\xAB\x90", 2);
}

static const char *const bad[][2] = {
    {"input", "2"},        {"input", "=1"},       {"input", "2="},           {"input", "2=-1"},
    {"input", "2=65536"},  {"input", "2=1@"},     {"input", "2=1@5"},        {"input", "2@1s=1"},
    {"input", "9=1"},      {"button", "2@1s"},    {"button", "2=x"},         {"rtc", "12:34"},
    {"rtc", "2026-02-29"}, {"rtc", "1999-01-01"}, {"rtc", "2026-1-2 24:00"}, {"rtc", "2026-1-2x"}};

START_TEST(a_bad_option_is_refused)
{
    open_with("pin", "SBUSY=9", bad[_i][0], bad[_i][1], NULL);
    ck_assert_ptr_null(wiring);
    ck_assert(strstr(error.message, bad[_i][0]) && strstr(error.message, bad[_i][1]));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, inputs_come_in_order_of_time);
    tcase_add_test(tests, a_restart_plays_timed_inputs_again_and_keeps_the_rest);
    tcase_add_test(tests, a_button_opposes_the_resting_level_for_long_enough);
    tcase_add_test(tests, buttons_with_values_make_a_keypad);
    tcase_add_test(tests, what_the_host_misses_is_said_once);
    tcase_add_test(tests, the_clock_counts_through_a_leap_day_beside_the_module);
    tcase_add_test(tests, the_host_sets_halts_and_stores);
    tcase_add_loop_test(tests, a_bad_option_is_refused, 0, sizeof bad / sizeof *bad);
}
