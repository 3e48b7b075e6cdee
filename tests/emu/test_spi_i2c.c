/* The SPI and I²C links at their pins (GU140X32F-7003B §5.2.4 and §5.2.5). */
#include "tests/emu/fixture.h"
#include "tests/emu/pin_driver.h"

enum { WRITE = 0x50 << 1, READ = WRITE | 1 };

static struct host host;

static void begin(vfd_link link)
{
    host = make_host((vfd_config){.model = "gu140x32f-7003b", .link = link});
    host.honours_busy = false;
}

static void tear_down(void)
{
    vfd_destroy(host.module);
}

static void expect(const char *text, const char *mistakes)
{
    vfd *wanted = make((vfd_config){.model = "gu140x32f-7003b"});
    play(wanted, text, strlen(text));
    vfd_finish(host.module, VFD_NEVER);
    ck_assert(same_memory(host.module, wanted));
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), mistakes);
    vfd_destroy(wanted);
}

static void set_select(vfd_time wait, bool selected)
{
    drive(&host, wait, VFD_PIN_SS_N, selected ? 0 : VFD_PIN_SS_N);
}

static void clock_out(int value, int bits)
{
    while (bits--) {
        drive(&host, VFD_US, VFD_PIN_SCK | VFD_PIN_SIN, value >> bits & 1 ? VFD_PIN_SIN : 0);
        drive(&host, VFD_US, VFD_PIN_SCK, VFD_PIN_SCK);
    }
}

START_TEST(spi_takes_the_top_bit_first_and_only_while_selected)
{
    begin(VFD_LINK_SPI);
    clock_out('H' << 8 | 'i', 16);
    set_select(VFD_US, false);
    clock_out(0x2A5, 11);
    set_select(VFD_US, true);
    clock_out('!', 8);
    expect("Hi!", "none");
}

START_TEST(spi_drops_a_part_byte_and_says_so)
{
    begin(VFD_LINK_SPI);
    set_select(VFD_US, false);
    set_select(VFD_US, true);
    clock_out(5, 3);
    set_select(VFD_US, false);
    set_select(VFD_US, true);
    clock_out('A', 8);
    expect("A", "framing-error@0");
    ck_assert(says(host.module, "/CS rose after 3 bits"));
}

START_TEST(spi_holds_its_select_for_175_ns_each_side)
{
    begin(VFD_LINK_SPI);
    set_select(VFD_US, false);
    set_select(VFD_US, true);
    drive(&host, _i == 1 ? 174 : 175, VFD_PIN_SCK, 0);
    clock_out('A', 8);
    set_select(_i == 2 ? 174 : 175, false);
    expect("A", _i ? "timing-violation@0" : "none");
}

START_TEST(i2c_acknowledges_its_address_and_the_general_call_alone)
{
    static const uint8_t addresses[] = {0x50, 0x27, 0x00, 0x51};
    begin(VFD_LINK_I2C);
    for (size_t i = 0; i < COUNT(addresses); i++) {
        ck_assert_int_eq(i2c_start(&host, (uint8_t)(addresses[i] << 1)), i % 2 == 0);
        ck_assert_int_eq(i2c_write(&host, (uint8_t)('a' + i)), i % 2 == 0);
        i2c_stop(&host);
        ck_assert_int_eq(vfd_address_was_called(host.module, addresses[i]), i % 2 == 1);
    }
    expect("ac", "none");
}

START_TEST(an_i2c_read_gives_all_ones)
{
    begin(VFD_LINK_I2C);
    ck_assert(i2c_start(&host, READ));
    ck_assert(!i2c_write(&host, 0xFF)); /* which asserts that SDA is left high for each bit */
    i2c_stop(&host);
    ck_assert_uint_eq(vfd_get_status(host.module).received, 0);
}

/* A wait of half a second, and then as much as the buffer holds. */
static void fill_buffer(void)
{
    begin(VFD_LINK_I2C);
    i2c_start(&host, WRITE);
    for (int i = 0; i < 5 + 60; i++)
        i2c_write(&host, i < 5 ? (uint8_t) "\x1F(a\x01\x01"[i] : '\r');
    ck_assert_uint_lt(vfd_now(host.module), 10 * VFD_MS);
}

START_TEST(i2c_stretches_the_clock_while_the_buffer_is_full)
{
    fill_buffer();
    ck_assert(i2c_write(&host, 'A'));
    ck_assert_uint_gt(vfd_now(host.module), 500 * VFD_MS);
    expect("A", "none");
}

START_TEST(a_host_that_ignores_the_stretch_loses_the_byte)
{
    fill_buffer();
    for (int clock = 0; clock < 9; clock++) {
        drive(&host, 2 * VFD_US, VFD_PIN_SCL, VFD_PIN_SCL);
        drive(&host, 2 * VFD_US, VFD_PIN_SCL, 0);
    }
    expect("", "overrun@65");
}

START_TEST(i2c_bytes_are_never_lost_even_if_busy_is_ignored)
{
    uint8_t bytes[200] = "\x1F(a\x01\x01";
    bytes[199] = 'A';
    begin(VFD_LINK_I2C);
    ck_assert_uint_eq(vfd_send(host.module, bytes, 200, VFD_FLOW_NONE, VFD_NEVER), 200);
    expect("A", "none");
}

START_TEST(i2c_limits_are_checked)
{
    static const struct {
        vfd_time interval;
        const char *words;
    } cases[] = {{999, "from a stop to the next start was"},
                 {649, "SCL's low time was"},
                 {599, "SCL's high time was"},
                 {599, "hold time of a start was"},
                 {99, "SDA's setup time"},
                 {833, "SCL's cycle was 2.49 us"}};
    begin(VFD_LINK_I2C);
    send_by_pins(&host, "ab", 2);
    expect("ab", "none");
    host.edge_interval = cases[_i].interval;
    send_by_pins(&host, "cd", 2);
    ck_assert(says(host.module, cases[_i].words));
}

START_TEST(sda_is_held_after_scl_falls)
{
    begin(VFD_LINK_I2C);
    ck_assert(i2c_start(&host, 0x50 << 1));
    drive(&host, 2 * VFD_US, VFD_PIN_SCL, VFD_PIN_SCL);
    drive(&host, 2 * VFD_US, VFD_PIN_SCL, 0);
    drive(&host, 9, VFD_PIN_SDA, 0);
    drive(&host, 2 * VFD_US, 0, 0);
    ck_assert(says(host.module, "SDA's hold time after SCL fell was 9 ns"));
}

/* On SCL it would be a bit, and on SDA a start and a stop. */
START_TEST(an_i2c_spike_is_ignored_up_to_50_ns)
{
    vfd_pins line = _i % 2 ? VFD_PIN_SDA : VFD_PIN_SCL;
    vfd_time width = _i / 2 ? 51 : 50;
    begin(VFD_LINK_I2C);
    ck_assert(i2c_start(&host, 0x50 << 1));
    for (int clock = 0; clock < 9; clock++) {
        drive(&host, 2 * VFD_US, VFD_PIN_SDA, 'a' << clock & 0x80 || clock == 8 ? VFD_PIN_SDA : 0);
        drive(&host, 2 * VFD_US, VFD_PIN_SCL, VFD_PIN_SCL);
        drive(&host, 2 * VFD_US, clock == 2 ? line : 0, 0);
        drive(&host, width, clock == 2 ? line : 0, line);
        drive(&host, 2 * VFD_US, VFD_PIN_SCL, 0);
    }
    i2c_stop(&host);
    if (width == 50)
        expect("a", "none");
    else
        ck_assert_str_ne(listed(host.module, VFD_MISTAKE), "none");
}

START_TEST(the_timing_of_an_i2c_address_counts_only_if_it_is_ours)
{
    begin(VFD_LINK_I2C);
    send_by_pins(&host, "a", 1);
    host.edge_interval = 200;
    i2c_start(&host, _i ? WRITE : 0x68 << 1);
    ck_assert_int_eq(says(host.module, "from a stop to the next start"), _i);
    ck_assert_int_eq(says(host.module, "SCL's high time was 200 ns"), _i);
}

START_TEST(the_stop_after_a_read_needs_its_20_us_too)
{
    begin(VFD_LINK_I2C);
    i2c_start(&host, READ);
    i2c_write(&host, 0xFF);
    i2c_stop(&host);
    host.edge_interval = 999;
    i2c_start(&host, WRITE);
    ck_assert(says(host.module, "from a stop to the next start"));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, spi_takes_the_top_bit_first_and_only_while_selected);
    tcase_add_test(tests, spi_drops_a_part_byte_and_says_so);
    tcase_add_loop_test(tests, spi_holds_its_select_for_175_ns_each_side, 0, 3);
    tcase_add_test(tests, i2c_acknowledges_its_address_and_the_general_call_alone);
    tcase_add_test(tests, an_i2c_read_gives_all_ones);
    tcase_add_test(tests, i2c_stretches_the_clock_while_the_buffer_is_full);
    tcase_add_test(tests, a_host_that_ignores_the_stretch_loses_the_byte);
    tcase_add_test(tests, i2c_bytes_are_never_lost_even_if_busy_is_ignored);
    tcase_add_test(tests, sda_is_held_after_scl_falls);
    tcase_add_loop_test(tests, an_i2c_spike_is_ignored_up_to_50_ns, 0, 4);
    tcase_add_loop_test(tests, i2c_limits_are_checked, 0, 6);
    tcase_add_loop_test(tests, the_timing_of_an_i2c_address_counts_only_if_it_is_ours, 0, 2);
    tcase_add_test(tests, the_stop_after_a_read_needs_its_20_us_too);
}
