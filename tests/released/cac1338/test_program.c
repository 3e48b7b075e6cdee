/* A program that uses what this release added to the header, linked with today's shared library. */
#include <string.h>

#include "tests/released/cac1338/vfdemu.h"
#include "tests/support/suite.h"

static vfd *create(vfd_link link, vfd_override override)
{
    const vfd_config config = {
        .model = "gu140x16g-7003b", .link = link, .overrides = &override, .override_count = 1};
    char error[VFD_MESSAGE_SIZE];
    vfd *module = vfd_create(&config, error);
    ck_assert_msg(module, "%s", error);
    return module;
}

START_TEST(names_and_values_are_read)
{
    ck_assert_uint_gt(strlen(vfd_version()), 0);
    ck_assert_str_eq(vfd_link_name(VFD_LINK_I2C), "i2c");
    ck_assert_str_eq(vfd_level_name(VFD_LEVEL_RS232), "rs232");
    ck_assert_str_eq(vfd_bus_name(VFD_BUS_I80), "i80");
    ck_assert_ptr_nonnull(vfd_glass_name(0));

    vfd *module = create(VFD_LINK_SPI, (vfd_override){"buffer_size", 24});
    int64_t value = 0;
    ck_assert(vfd_get_value(module, "buffer_size", &value) && value == 24);
    ck_assert(!vfd_get_value(module, "no_such_key", &value));
    ck_assert_ptr_null(vfd_get_borrowed_from(module, "buffer_size"));
    ck_assert(vfd_get_info(module)->msb_first);
    ck_assert_uint_eq(vfd_get_character(module, 0x81), 0xFC); /* PC437 has ü there */
    vfd_destroy(module);
}
END_TEST

START_TEST(the_commands_fill_an_array_of_the_released_struct)
{
    static vfd_command commands[128];
    vfd *module = create(VFD_LINK_SPI, (vfd_override){"sample_period_ns", 0});
    size_t count = vfd_get_commands(module, commands, 128), found = 0;
    ck_assert_uint_le(count, 128);
    for (const vfd_command *each = commands; each < commands + count; each++)
        found += strcmp(each->name, "brightness") == 0 && each->code_size == 2 &&
                 each->example_size == 3 && memcmp(each->example, "\x1FX", 2) == 0;
    ck_assert_uint_eq(found, 1);
    vfd_destroy(module);
}
END_TEST

START_TEST(a_capture_keeps_its_pace_and_may_be_cut_short)
{
    vfd *module = create(VFD_LINK_SPI, (vfd_override){"sample_period_ns", 0});
    ck_assert(vfd_act_within(module, VFD_BYTE, 0x1F, VFD_FLOW_NONE, VFD_NEVER, 8 * VFD_US));
    ck_assert_uint_eq(vfd_get_status(module).link_free, 8 * VFD_US);
    vfd_advance(module, VFD_MS);
    vfd_give_hints(module);
    ck_assert_uint_eq(vfd_get_diagnostics(module, VFD_MISTAKE).count, 0);
    vfd_finish(module, VFD_NEVER);
    ck_assert_uint_eq(vfd_get_diagnostics(module, VFD_MISTAKE).count, 1);
    vfd_destroy(module);
}
END_TEST

static void set_lines(vfd *module, bool scl, bool sda)
{
    vfd_pins others = vfd_get_info(module)->idle_inputs & ~(vfd_pins)(VFD_PIN_SCL | VFD_PIN_SDA);
    vfd_set_pins(module, vfd_now(module) + 25 * VFD_US,
                 others | (scl ? VFD_PIN_SCL : 0) | (sda ? VFD_PIN_SDA : 0));
}

/* Sends a start, the address and a stop. Returns whether the module acknowledged. */
static bool call(vfd *module, int address)
{
    bool acknowledged = false;
    set_lines(module, true, true);
    set_lines(module, true, false);
    for (int bit = 8; bit >= 0; bit--) {
        bool sda = (address << 2 | 1) >> bit & 1;
        set_lines(module, false, sda);
        set_lines(module, true, sda);
        acknowledged = !(vfd_get_pins(module, vfd_now(module)) & VFD_PIN_SDA);
    }
    set_lines(module, false, false);
    set_lines(module, true, false);
    set_lines(module, true, true);
    return acknowledged;
}

START_TEST(the_i2c_pins_answer_to_the_jumpered_address)
{
    vfd *module = create(VFD_LINK_I2C, (vfd_override){"i2c_address", 0x71});
    ck_assert(call(module, 0x71));
    ck_assert(!call(module, 0x50));
    ck_assert(vfd_address_was_called(module, 0x50) && !vfd_address_was_called(module, 0x71));
    vfd_destroy(module);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, names_and_values_are_read);
    tcase_add_test(tests, the_commands_fill_an_array_of_the_released_struct);
    tcase_add_test(tests, a_capture_keeps_its_pace_and_may_be_cut_short);
    tcase_add_test(tests, the_i2c_pins_answer_to_the_jumpered_address);
}
