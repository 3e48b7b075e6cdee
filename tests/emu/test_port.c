/* The 7806's port (§6.3), with the test as both the host and the device on the far side. */
#include <string.h>

#include "tests/emu/fixture.h"

enum { RX_ERR = 1, RXC = 2, TXC = 4, TX_PEND = 8, HB_IN = 16 };

static vfd *module;
static vfd_listener device;
static char received[256];
static vfd_time received_at;

static void record_byte(void *context, uint8_t byte)
{
    (void)context;
    received[strlen(received)] = (char)byte;
    received_at = vfd_now(module);
}

static void set_up(void)
{
    module = make((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_PARALLEL});
    memset(received, 0, sizeof received);
    device = (vfd_listener){.port = record_byte};
    vfd_add_listener(module, &device);
}

static void tear_down(void)
{
    vfd_destroy(module);
}

static void put(bool rs, int byte)
{
    vfd_await_ready(module, VFD_NEVER);
    vfd_bus_write(module, rs, (uint8_t)byte);
}

static void command(int code, int operand)
{
    put(false, code);
    put(true, operand);
}

static int read_result(int code)
{
    put(false, code);
    vfd_await_ready(module, VFD_NEVER);
    return vfd_bus_read(module, true);
}

static void wait_for(vfd_time time)
{
    vfd_advance(module, vfd_now(module) + time);
}

START_TEST(io_lines_are_outputs_or_inputs_with_pull_ups)
{
    command(0xF4, 0x80 | VFD_PORT_RXD | VFD_PORT_SCK);
    ck_assert_uint_eq(vfd_port_levels(module), 0);
    command(0xF6, VFD_PORT_HB | VFD_PORT_RXD);
    ck_assert_int_eq(read_result(0xF7), VFD_PORT_HB | VFD_PORT_RXD);
    vfd_port_drive(module, VFD_PORT_HB | VFD_PORT_RXD | VFD_PORT_SCK, VFD_PORT_SCK);
    ck_assert_int_eq(read_result(0xF7), VFD_PORT_HB | VFD_PORT_SCK);
}
END_TEST

START_TEST(a_transfer_takes_its_bits)
{
    static const vfd_time times[][2] = {
        {0x00, 2000},    {0x01, 8000},   {0x02, 32000},  {0x03, 64000},  {0x40, 2083333},
        {0x41, 1041667}, {0x42, 520833}, {0x43, 260417}, {0x4A, 572917}, {0x4F, 286458}};
    command(0xF4, (int)times[_i][0]);
    command(0xF6, 'U');
    vfd_time start = vfd_now(module);
    wait_for(VFD_SECOND);
    ck_assert_str_eq(received, "U");
    ck_assert_uint_eq(received_at - start, times[_i][1]);
}
END_TEST

START_TEST(sync_mode_exchanges_bytes)
{
    command(0xF4, 0x23);
    ck_assert_uint_eq(vfd_port_levels(module), VFD_PORT_TXD);
    vfd_port_send(module, 0x5A, false);
    command(0xF6, 'U');
    wait_for(VFD_MS);
    ck_assert_int_eq(read_result(0xF5), TXC | RXC);
    ck_assert_int_eq(read_result(0xF5), RXC);
    ck_assert_int_eq(read_result(0xF7), 0x5A);
    ck_assert_int_eq(read_result(0xF5), 0);
}
END_TEST

START_TEST(sync_bits_go_msb_first_across_the_chosen_edge)
{
    command(0xF4, _i ? 0x07 : 0x0B);
    ck_assert_int_eq(vfd_port_levels(module) & VFD_PORT_SCK, !_i);
    command(0xF6, 0xC5);
    int byte = 0;
    for (int bit = 0; bit < 8; bit++) {
        ck_assert_int_eq(vfd_port_levels(module) & VFD_PORT_SCK, !_i);
        wait_for(4 * VFD_US);
        ck_assert_int_eq(vfd_port_levels(module) & VFD_PORT_SCK, _i);
        byte = byte << 1 | !!(vfd_port_levels(module) & VFD_PORT_MOSI);
        wait_for(4 * VFD_US);
    }
    ck_assert_int_eq(byte, 0xC5);
}
END_TEST

START_TEST(an_async_frame_has_its_parity)
{
    command(0xF4, _i ? 0x4D : 0x49);
    command(0xF6, 0x07);
    int frame = 0;
    for (int bit = 0; bit < 11; bit++) {
        wait_for(VFD_SECOND / 9600 / (bit ? 1 : 2));
        frame |= !!(vfd_port_levels(module) & VFD_PORT_TXD) << bit;
    }
    ck_assert_int_eq(frame, 1 << 10 | !_i << 9 | 0x07 << 1);
}
END_TEST

START_TEST(async_mode_holds_one_byte_and_flags_errors)
{
    command(0xF4, 0x43);
    vfd_port_send(module, 'a', false);
    ck_assert(vfd_port_levels(module) & VFD_PORT_MB);
    ck_assert_int_eq(read_result(0xF5), RXC);
    vfd_port_send(module, 'b', false);
    ck_assert_int_eq(read_result(0xF5), RXC | RX_ERR);
    ck_assert_int_eq(read_result(0xF7), 'a');
    ck_assert(!(vfd_port_levels(module) & VFD_PORT_MB));
    vfd_port_send(module, 'c', true);
    ck_assert_int_eq(read_result(0xF5), RXC | RX_ERR);
}
END_TEST

/* At 9600 baud with even parity, which the second frame breaks. */
START_TEST(the_pins_reach_rxd_and_hb)
{
    int frame = 1 << 10 | _i << 9 | 'A' << 1;
    vfd_set_pins(module, 0, VFD_PIN_RESET_N | VFD_PIN_SIN | VFD_PIN_HB);
    command(0xF4, 0x49);
    for (int bit = 0; bit < 11; bit++)
        vfd_set_pins(module, VFD_MS + (vfd_time)bit * VFD_SECOND / 9600,
                     VFD_PIN_RESET_N | VFD_PIN_HB | (frame >> bit & 1 ? VFD_PIN_SIN : 0));
    vfd_advance(module, 3 * VFD_MS);
    ck_assert_int_eq(read_result(0xF5), HB_IN | RXC | (_i ? RX_ERR : 0));
    ck_assert_int_eq(read_result(0xF7), 'A');
}
END_TEST

START_TEST(the_handshake_waits_for_hb)
{
    command(0xF4, 0x53);
    vfd_port_drive(module, VFD_PORT_HB, VFD_PORT_HB);
    command(0xF6, 'U');
    wait_for(VFD_SECOND);
    ck_assert_int_eq(read_result(0xF5), HB_IN | TX_PEND);
    vfd_port_drive(module, VFD_PORT_HB, 0);
    wait_for(VFD_MS);
    ck_assert_str_eq(received, "U");
    ck_assert_int_eq(read_result(0xF5), TXC);
}
END_TEST

START_TEST(the_buffer_is_sent_once_it_is_whole)
{
    command(0xF4, 0x40);
    command(0xF8, 128);
    for (int i = 0; i < 127; i++)
        put(true, 'x');
    wait_for(VFD_SECOND);
    ck_assert_str_eq(received, "");
    put(true, 'x');
    command(0xF6, 'y');
    wait_for(VFD_SECOND);
    ck_assert_uint_eq(strspn(received, "x"), 128);
    command(0xF8, 129);
    ck_assert_str_eq(listed(module, VFD_MISTAKE), "overrun@133 bad-parameter@134");
}
END_TEST

START_TEST(a_port_read_leaves_the_display_alone)
{
    put(true, 'a');
    put(false, 0x80);
    ck_assert_int_eq(read_result(0xF7), 0);
    vfd_await_ready(module, VFD_NEVER);
    ck_assert_int_eq(vfd_bus_read(module, true), 'a');
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, io_lines_are_outputs_or_inputs_with_pull_ups);
    tcase_add_loop_test(tests, a_transfer_takes_its_bits, 0, 10);
    tcase_add_test(tests, sync_mode_exchanges_bytes);
    tcase_add_loop_test(tests, sync_bits_go_msb_first_across_the_chosen_edge, 0, 2);
    tcase_add_loop_test(tests, an_async_frame_has_its_parity, 0, 2);
    tcase_add_test(tests, async_mode_holds_one_byte_and_flags_errors);
    tcase_add_loop_test(tests, the_pins_reach_rxd_and_hb, 0, 2);
    tcase_add_test(tests, the_handshake_waits_for_hb);
    tcase_add_test(tests, the_buffer_is_sent_once_it_is_whole);
    tcase_add_test(tests, a_port_read_leaves_the_display_alone);
}
