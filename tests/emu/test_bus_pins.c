/* The parallel buses, at their pins and by strobes. */
#include "tests/emu/fixture.h"
#include "tests/emu/pin_driver.h"

static struct host host;

static void tear_down(void)
{
    vfd_destroy(host.module);
}

static void connect_bus(const char *model, vfd_bus bus)
{
    host = make_host((vfd_config){.model = model, .link = VFD_LINK_PARALLEL, .bus = bus});
}

static void write_nibbles(bool rs, uint8_t byte)
{
    strobe_write(&host, rs, byte & 0xF0);
    strobe_write(&host, rs, (uint8_t)(byte << 4));
}

static int read_nibbles(bool rs)
{
    int high = strobe_read(&host, rs);
    return high | strobe_read(&host, rs) >> 4;
}

static void wait_1ms(void)
{
    vfd_advance(host.module, vfd_now(host.module) + VFD_MS);
}

START_TEST(pbusy_is_on_its_pin_and_on_d7)
{
    connect_bus("nagp1250aa1", VFD_BUS_DEFAULT);
    strobe_write(&host, false, 'A');
    ck_assert(!pin_is_high(&host, 99, VFD_PIN_PBUSY));
    ck_assert(pin_is_high(&host, 1, VFD_PIN_PBUSY));
    drive(&host, 0, VFD_PIN_RD_N, 0);
    ck_assert(!pin_is_high(&host, 49, VFD_PIN_DRIVING));
    ck_assert(pin_is_high(&host, 1, 0x80));
    ck_assert(!pin_is_high(&host, 170 * VFD_US, 0x80 | VFD_PIN_PBUSY));
    drive(&host, 0, VFD_PIN_RD_N, VFD_PIN_RD_N);
    ck_assert(pin_is_high(&host, 9, VFD_PIN_DRIVING));
    ck_assert(!pin_is_high(&host, 1, VFD_PIN_DRIVING));
}
END_TEST

START_TEST(each_write_limit_is_checked)
{
    static const struct {
        const char *model;
        vfd_time low, setup, hold, high;
        const char *words;
    } cases[] = {
        {"nagp1250ab", 5, 3, 2, 5, NULL},
        {"nagp1250ab", 4, 3, 2, 5, "/WR's low time was 4 ns, but must be at least 5 ns"},
        {"nagp1250ab", 5, 2, 2, 5, "setup time before /WR rose was 2 ns"},
        {"nagp1250ab", 5, 3, 1, 5, "hold time after /WR rose was 1 ns"},
        {"nagp1250ab", 5, 3, 2, 4, "/WR's high time was 4 ns"},
        {"nagp1250aa1", 100, 50, 10, 171500, NULL},
        {"nagp1250aa1", 99, 50, 10, 171500, "at least 100 ns"},
        {"nagp1250aa1", 100, 49, 10, 171500, "at least 50 ns"},
        {"nagp1250aa1", 100, 50, 9, 171500, "at least 10 ns"},
        {"nagp1250aa1", 100, 50, 10, 171000, "PBUSY fell was 1 us, but must be at least 1.5 us"},
    };
    connect_bus(cases[_i].model, VFD_BUS_DEFAULT);
    host.honours_busy = false;
    drive(&host, VFD_US, VFD_PIN_WR_N, 0);
    drive(&host, cases[_i].low - cases[_i].setup, VFD_PIN_DATA, 'A');
    drive(&host, cases[_i].setup, VFD_PIN_WR_N, VFD_PIN_WR_N);
    drive(&host, cases[_i].hold, VFD_PIN_DATA, 0);
    drive(&host, cases[_i].high - cases[_i].hold, VFD_PIN_WR_N, 0);
    ck_assert_uint_eq(vfd_get_diagnostics(host.module, VFD_MISTAKE).count, cases[_i].words != NULL);
    ck_assert(!cases[_i].words || says(host.module, cases[_i].words));
    ck_assert_int_eq(vfd_get_status(host.module).cursor_x, 7);
}
END_TEST

START_TEST(a_short_read_is_reported)
{
    connect_bus("nagp1250aa1", VFD_BUS_DEFAULT);
    host.edge_interval = 99;
    strobe_read(&host, false);
    ck_assert(says(host.module, "/RD's low time was 99 ns"));
}
END_TEST

START_TEST(serial_and_parallel_share_one_buffer)
{
    host = make_host((vfd_config){0});
    send_by_pins(&host, "\x1F$", 2);
    strobe_write(&host, false, 9);
    send_async(&host, 0);
    strobe_write(&host, false, 2);
    send_async(&host, 0);
    ck_assert_int_eq(vfd_get_status(host.module).cursor_x, 9);
    ck_assert_int_eq(vfd_get_status(host.module).cursor_y, 2);
}
END_TEST

START_TEST(the_7806s_first_byte_disables_the_other_link)
{
    connect_bus("gu128x32f-7806a", VFD_BUS_M68);
    for (int turn = _i; turn < _i + 3; turn++) {
        if (turn % 2)
            send_sync(&host, 'a');
        else
            strobe_write(&host, true, 'a');
        wait_1ms();
    }
    ck_assert_int_eq(field(host.module, "address").number, 2);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "link-disabled@1");
}
END_TEST

START_TEST(reads_give_busy_the_counter_and_data)
{
    connect_bus("gu128x32f-7806a", _i ? VFD_BUS_I80 : VFD_BUS_M68);
    strobe_write(&host, true, 'x');
    ck_assert_uint_eq(strobe_read(&host, false), 0x81);
    wait_1ms();
    ck_assert_uint_eq(strobe_read(&host, false), 0x01);
    strobe_write(&host, false, 0x80);
    ck_assert_uint_eq(strobe_read(&host, true), 'x');
    ck_assert_uint_eq(strobe_read(&host, true), ' ');
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "none");
}
END_TEST

START_TEST(four_bits_take_two_strobes_each_way)
{
    connect_bus("gu128x32f-7806a", _i ? VFD_BUS_I80 : VFD_BUS_M68);
    strobe_write(&host, false, 0x20);
    write_nibbles(false, 0xC5);
    ck_assert_int_eq(read_nibbles(false), 0x80 | 0x45);
    write_nibbles(true, 'k');
    write_nibbles(false, 0xC5);
    ck_assert_int_eq(read_nibbles(true), 'k');
}
END_TEST

START_TEST(the_nibbles_3_3_3_2_always_resynchronise)
{
    connect_bus("gu128x32f-7806a", VFD_BUS_M68);
    if (_i > 0)
        strobe_write(&host, false, 0x20);
    if (_i > 1)
        strobe_write(&host, _i % 2, (uint8_t)(_i << 4));
    for (const char *nibble = "\x30\x30\x30\x20"; *nibble; nibble++)
        strobe_write(&host, false, (uint8_t)*nibble);
    write_nibbles(false, 0xC7);
    ck_assert_int_eq(field(host.module, "address").number, 0x47);
}
END_TEST

START_TEST(a_status_read_must_wait_after_a_function_set)
{
    connect_bus("gu128x32f-7806a", VFD_BUS_M68);
    vfd_bus_write(host.module, false, 0x38);
    vfd_advance(host.module, 40 * VFD_US - (vfd_time)_i);
    ck_assert_uint_eq(vfd_bus_read(host.module, false), _i ? 0x80 : 0);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), _i ? "timing-violation@1" : "none");
}
END_TEST

START_TEST(rs_must_be_set_before_the_strobe)
{
    connect_bus("gu128x32f-7806a", VFD_BUS_M68);
    drive(&host, VFD_US, VFD_PIN_E, VFD_PIN_E);
    drive(&host, VFD_US, VFD_PIN_RS, VFD_PIN_RS);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "timing-violation@0");
}
END_TEST

START_TEST(only_the_start_of_a_byte_may_be_held_back)
{
    connect_bus("gu128x32f-7806a", VFD_BUS_M68);
    vfd_pins strobing = vfd_get_inputs(host.module) | VFD_PIN_E;
    ck_assert(vfd_starts_byte(host.module, strobing));
    ck_assert(vfd_starts_byte(host.module, strobing | VFD_PIN_RW | VFD_PIN_RS));
    ck_assert(!vfd_starts_byte(host.module, strobing | VFD_PIN_RW));
    ck_assert(!vfd_starts_byte(host.module, strobing & ~(vfd_pins)VFD_PIN_RESET_N));
    strobe_write(&host, false, 0x20);
    strobe_write(&host, false, 0x80);
    ck_assert(!vfd_starts_byte(host.module, strobing));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, pbusy_is_on_its_pin_and_on_d7);
    tcase_add_loop_test(tests, each_write_limit_is_checked, 0, 10);
    tcase_add_test(tests, a_short_read_is_reported);
    tcase_add_test(tests, serial_and_parallel_share_one_buffer);
    tcase_add_loop_test(tests, the_7806s_first_byte_disables_the_other_link, 0, 2);
    tcase_add_loop_test(tests, reads_give_busy_the_counter_and_data, 0, 2);
    tcase_add_loop_test(tests, four_bits_take_two_strobes_each_way, 0, 2);
    tcase_add_loop_test(tests, the_nibbles_3_3_3_2_always_resynchronise, 0, 18);
    tcase_add_loop_test(tests, a_status_read_must_wait_after_a_function_set, 0, 2);
    tcase_add_test(tests, rs_must_be_set_before_the_strobe);
    tcase_add_test(tests, only_the_start_of_a_byte_may_be_held_back);
}
