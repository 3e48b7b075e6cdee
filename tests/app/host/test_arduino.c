/* The boards' pin numbers, and Intel HEX. */
#include <string.h>

#include "app/host/arduino.h"
#include "app/host/intel_hex.h"
#include "tests/support/suite.h"

/* From the boards' schematics. */
static const struct {
    const char *board, *printed, *port_pin;
} pins[] = {
    {"uno", "0", "PD0"},       {"uno", "13", "PB5"},     {"nano", "A5", "PC5"},
    {"mega", "3", "PE5"},      {"mega", "18", "PD3"},    {"mega", "53", "PB0"},
    {"mega", "A15", "PK7"},    {"leonardo", "1", "PD3"}, {"leonardo", "13", "PC7"},
    {"leonardo", "A0", "PF7"},
};

START_TEST(pins_have_the_numbers_that_are_printed_on_the_board)
{
    const struct board *board = board_named(pins[_i].board);
    int pin = board_find_pin(board, pins[_i].port_pin);
    ck_assert_int_ne(pin, NO_LINE);
    ck_assert_int_eq(board_find_pin(board, pins[_i].printed), pin);
    struct board_pin_name name = board_pin_name(board, pin);
    ck_assert_str_eq(name.text, pins[_i].printed);
}

START_TEST(pins_that_an_uno_lacks_are_not_found)
{
    static const char *const names[] = {"20", "A6", "PA0", "PD8", "P", "D", "", "3x", "-1"};
    for (size_t i = 0; i < COUNT(names); i++)
        ck_assert_msg(board_find_pin(board_named("uno"), names[i]) == NO_LINE, "%s", names[i]);
}

static uint8_t flash[32];
static size_t used;
static struct error error;

static bool read_hex(const char *text)
{
    return intel_hex_read(text, strlen(text), "a.hex", flash, sizeof flash, &used, &error);
}

START_TEST(hex_records_go_to_their_addresses)
{
    ck_assert(read_hex(":020001001234B7\r\n:020000020001FB\n:01000000ab54\n\n:00000001FF"));
    ck_assert_mem_eq(flash, "\xFF\x12\x34\xFF", 4);
    ck_assert_uint_eq(flash[16], 0xAB);
    ck_assert_uint_eq(used, 17);
}

START_TEST(hex_may_have_a_byte_order_mark)
{
    static const char text[] = "\xEF\xBB\xBF:01000000AB54\r\n:00000001FF\r\n";
    ck_assert(intel_hex_recognise(text, strlen(text)) && read_hex(text));
    ck_assert_uint_eq(flash[0], 0xAB);
}

START_TEST(hex_data_past_the_flash_is_only_counted)
{
    ck_assert(read_hex(":020000040001F9\n:01000000AB54\n:00000001FF\n"));
    ck_assert_uint_eq(used, 0x10001);
}

static const char *const bad_hex[][2] = {
    {":020001001234B8\n:00000001FF\n", "a.hex:1: the line's checksum"},
    {":020001001234B7\n:0200010012\n", "a.hex:2: the line is not as long"},
    {":020001001234B7\n", "cut short"},
    {":00000001FF\n", "no program"},
    {":00000001FF\n:020001001234B7\n", "a.hex:2: there is more"},
    {":0200010012G4B7\n", "no hex digit"},
    {":00000006FA\n", "no record"},
    {":\n", "not as long"},
};

START_TEST(bad_hex_is_refused)
{
    ck_assert(!read_hex(bad_hex[_i][0]));
    ck_assert_msg(strstr(error.message, bad_hex[_i][1]), "%s", error.message);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, pins_have_the_numbers_that_are_printed_on_the_board, 0, COUNT(pins));
    tcase_add_test(tests, pins_that_an_uno_lacks_are_not_found);
    tcase_add_test(tests, hex_records_go_to_their_addresses);
    tcase_add_test(tests, hex_may_have_a_byte_order_mark);
    tcase_add_test(tests, hex_data_past_the_flash_is_only_counted);
    tcase_add_loop_test(tests, bad_hex_is_refused, 0, COUNT(bad_hex));
}
