/* The serial links and /RESET, at their pins. */
#include <string.h>

#include "tests/emu/fixture.h"
#include "tests/emu/pin_driver.h"

static struct host host;

static void tear_down(void)
{
    vfd_destroy(host.module);
}

static void send_text(const char *text)
{
    send_by_pins(&host, text, strlen(text));
    vfd_finish(host.module, VFD_NEVER);
}

static bool shows(const char *text)
{
    vfd *other = make((vfd_config){.model = vfd_get_info(host.module)->name});
    play(other, text, strlen(text));
    bool same = same_memory(host.module, other);
    vfd_destroy(other);
    return same;
}

START_TEST(a_uart_tolerates_three_percent)
{
    host = make_host((vfd_config){0});
    host.baud = _i ? 38400 * 103 / 100 : 38400 * 97 / 100;
    send_text("Hello, world");
    ck_assert(shows("Hello, world"));
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "none");
    ck_assert_str_eq(listed(host.module, VFD_HINT), "none");
}
END_TEST

/* At half the rate each bit is sampled twice, so 55h is read as 66h with no stop bit, and more. */
START_TEST(half_the_baud_rate_gives_a_uarts_garbage)
{
    host = make_host((vfd_config){0});
    host.baud = 19200;
    host.honours_busy = false;
    send_text("U");
    ck_assert(shows("\x66\xE6"));
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "framing-error@0");
}
END_TEST

START_TEST(another_baud_rate_is_named)
{
    static const struct {
        uint32_t baud;
        const char *words;
    } cases[] = {{9600, "at 9600 baud"}, {57600, "at 57600 baud"}, {115200, "at 115200 baud"}};
    host = make_host((vfd_config){.model = _i < 3 ? "nagp1250ab" : "nagp1250aa1"});
    host.baud = cases[_i % 3].baud;
    send_text("\x1B@Hello, world");
    ck_assert(says(host.module, cases[_i % 3].words));
}
END_TEST

START_TEST(the_other_polarity_is_named)
{
    host = make_host((vfd_config){.level = _i ? VFD_LEVEL_RS232 : VFD_LEVEL_CMOS});
    host.inverts = !host.inverts;
    host.honours_busy = false;
    drive(&host, 0, VFD_PIN_SIN, host.inverts ? 0 : VFD_PIN_SIN);
    vfd_advance(host.module, VFD_MS);
    send_text("\x1B@Hello");
    ck_assert(says(host.module, _i ? "inverted: it idles high" : "inverted: it idles low"));
}
END_TEST

START_TEST(a_glitch_under_half_a_bit_is_no_start)
{
    host = make_host((vfd_config){0});
    drive(&host, VFD_US, VFD_PIN_SIN, 0);
    drive(&host, 12 * VFD_US, VFD_PIN_SIN, VFD_PIN_SIN);
    vfd_advance(host.module, 30 * VFD_US);
    send_text("A");
    ck_assert(shows("A"));
}
END_TEST

START_TEST(sbusy_gives_an_ack_pulse)
{
    host = make_host((vfd_config){.link = VFD_LINK_SYNC});
    send_sync(&host, 'A');
    ck_assert_uint_eq(vfd_next_pin_change(host.module), vfd_now(host.module) + 10 * VFD_US);
    ck_assert(!pin_is_high(&host, 9999, VFD_PIN_SBUSY));
    ck_assert(pin_is_high(&host, 1, VFD_PIN_SBUSY));
    ck_assert(pin_is_high(&host, 3999, VFD_PIN_SBUSY));
    ck_assert(!pin_is_high(&host, 1, VFD_PIN_SBUSY));
}
END_TEST

START_TEST(bytes_under_50_us_apart_are_hinted_at)
{
    host = make_host((vfd_config){.link = VFD_LINK_SYNC});
    host.honours_busy = false;
    host.edge_interval = _i ? 3124 : 3125; /* sixteen of them are a byte */
    send_text("ab");
    ck_assert_str_eq(listed(host.module, VFD_HINT), _i ? "too-fast@1" : "none");
}
END_TEST

START_TEST(sbusy_lags_and_holds_until_the_byte_is_done)
{
    host = make_host((vfd_config){.model = "nagp1250aa1", .link = VFD_LINK_SYNC});
    send_sync(&host, 'A');
    ck_assert(!pin_is_high(&host, 19999, VFD_PIN_SBUSY));
    ck_assert(pin_is_high(&host, 1, VFD_PIN_SBUSY));
    ck_assert(pin_is_high(&host, 149999, VFD_PIN_SBUSY));
    ck_assert(!pin_is_high(&host, 1, VFD_PIN_SBUSY));
}
END_TEST

START_TEST(at_rs232_level_sbusy_is_high_when_ready)
{
    host = make_host((vfd_config){.model = "gu256x64d-7000bx"});
    ck_assert(pin_is_high(&host, 0, VFD_PIN_SBUSY));
    send_async(&host, 'A');
    ck_assert(!pin_is_high(&host, 20 * VFD_US, VFD_PIN_SBUSY));
}
END_TEST

START_TEST(each_clock_limit_is_checked)
{
    static const struct {
        const char *model;
        vfd_time setup, high, low;
        const char *words;
    } cases[] = {
        {"nagp1250ab", 50, 163, 245, NULL},
        {"nagp1250ab", 49, 300, 300,
         "setup time before SCK rose was 49 ns, but must be at least 50"},
        {"nagp1250ab", 50, 162, 300, "high time was 162 ns, but must be at least 163 ns"},
        {"nagp1250ab", 50, 300, 162, "low time was 162 ns"},
        {"nagp1250ab", 50, 200, 200, "cycle was 400 ns, but must be at least 408 ns"},
        {"nagp1250aa1", 200, 200, 300, NULL},
        {"nagp1250aa1", 200, 240, 240, "cycle was 480 ns, but must be at least 500 ns"},
        {"nagp1250aa1", 199, 300, 300, "at least 200 ns"},
    };
    host = make_host((vfd_config){.model = cases[_i].model, .link = VFD_LINK_SYNC});
    for (int bit = 0; bit < 8; bit++) {
        drive(&host, cases[_i].high, VFD_PIN_SCK, 0);
        drive(&host, cases[_i].low - cases[_i].setup, VFD_PIN_SIN, bit % 2 ? 0 : VFD_PIN_SIN);
        drive(&host, cases[_i].setup, VFD_PIN_SCK, VFD_PIN_SCK);
    }
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE),
                     cases[_i].words ? "timing-violation@0" : "none");
    ck_assert(!cases[_i].words || says(host.module, cases[_i].words));
}
END_TEST

START_TEST(the_hold_time_belongs_to_the_byte_just_clocked)
{
    host = make_host((vfd_config){.link = VFD_LINK_SYNC});
    send_sync(&host, 'A');
    drive(&host, 49, VFD_PIN_SIN, VFD_PIN_SIN);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "timing-violation@0");
    ck_assert(says(host.module, "hold time"));
}
END_TEST

START_TEST(a_stray_clock_edge_is_hinted_at)
{
    host = make_host((vfd_config){.link = VFD_LINK_SYNC});
    drive(&host, VFD_US, VFD_PIN_SCK, 0);
    drive(&host, VFD_US, VFD_PIN_SCK, VFD_PIN_SCK);
    send_text("!");
    ck_assert(shows("B"));
    ck_assert_str_eq(listed(host.module, VFD_HINT), "stray-clock@1");
}
END_TEST

START_TEST(an_edge_as_the_bus_is_released_is_not_stray)
{
    host = make_host((vfd_config){.model = "nagp1250aa1", .link = VFD_LINK_SYNC});
    drive(&host, VFD_US, VFD_PIN_SCK, 0);
    send_text("ok");
    drive(&host, VFD_MS, VFD_PIN_SCK, VFD_PIN_SCK);
    ck_assert(shows("ok"));
    ck_assert_str_eq(listed(host.module, VFD_HINT), "none");
}
END_TEST

/* A valid reset follows; or none does; or a byte came first. */
START_TEST(a_short_reset_pulse_is_forgiven_only_during_set_up)
{
    static const char *const mistakes[] = {"none", "timing-violation@0", "timing-violation@1"};
    host = make_host((vfd_config){.model = "gu140x16g-7003"});
    if (_i == 2)
        send_text("a");
    drive(&host, VFD_MS, VFD_PIN_RESET_N, 0);
    drive(&host, 5 * VFD_US, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    drive(&host, 5 * VFD_US, _i == 1 ? 0 : VFD_PIN_RESET_N, 0);
    drive(&host, 2 * VFD_MS, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    send_text("ok");
    ck_assert(shows("ok"));
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), mistakes[_i]);
}
END_TEST

START_TEST(the_last_bit_of_a_reply_is_held_until_sck_falls)
{
    host = make_host((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC});
    send_text("a\x0F\xFF"); /* the address is 1 */
    send_text(" ");
    ck_assert(pin_is_high(&host, VFD_MS, VFD_PIN_SOUT));
    drive(&host, VFD_US, VFD_PIN_SCK, 0);
    ck_assert(!pin_is_high(&host, 0, VFD_PIN_SOUT));
}
END_TEST

START_TEST(slave_select_frames_the_7806s_bytes)
{
    host = make_host((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC});
    drive(&host, VFD_US, VFD_PIN_SCK, 0);
    drive(&host, VFD_US, VFD_PIN_SCK, VFD_PIN_SCK);
    drive(&host, VFD_US, VFD_PIN_SS_N, VFD_PIN_SS_N);
    send_text("for another chip");
    drive(&host, VFD_US, VFD_PIN_SS_N, 0);
    send_text("ok");
    ck_assert(shows("ok"));
}
END_TEST

START_TEST(the_prefix_never_makes_the_7806_busy)
{
    host = make_host((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC});
    drive(&host, VFD_US, VFD_PIN_SCK | VFD_PIN_SS_N, VFD_PIN_SS_N);
    drive(&host, VFD_US, VFD_PIN_SS_N, 0);
    for (int bit = 0; bit < 8; bit++) {
        drive(&host, VFD_US, VFD_PIN_SCK | VFD_PIN_SIN, bit < 4 ? 0 : VFD_PIN_SIN);
        drive(&host, VFD_US, VFD_PIN_SCK, VFD_PIN_SCK);
    }
    ck_assert_uint_eq(vfd_get_status(host.module).received, 1);
    ck_assert(!vfd_get_status(host.module).busy);
}
END_TEST

START_TEST(sout_shifts_a_reply_out_with_the_next_byte)
{
    host = make_host((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC});
    if (_i) {
        drive(&host, VFD_US, VFD_PIN_SCK | VFD_PIN_SS_N, VFD_PIN_SS_N);
        drive(&host, VFD_US, VFD_PIN_SS_N, 0);
    }
    send_text("\xB5\x0F\x80\x0F\xFE");
    ck_assert_uint_eq(send_sync(&host, 0x0F), 0xB5);
}
END_TEST

START_TEST(hb_holds_back_a_reply_on_the_async_link)
{
    vfd_time bit = VFD_SECOND / 9600;
    host = make_host((vfd_config){.model = "gu128x32f-7806a"});
    drive(&host, VFD_US, VFD_PIN_HB, VFD_PIN_HB);
    send_text("\x0F\xC5\x0F\xFF");
    ck_assert(pin_is_high(&host, 5 * bit, VFD_PIN_SOUT));
    drive(&host, 0, VFD_PIN_HB, 0);
    int frame = pin_is_high(&host, bit / 2, VFD_PIN_SOUT);
    for (int i = 1; i < 10; i++)
        frame |= pin_is_high(&host, bit, VFD_PIN_SOUT) << i;
    ck_assert_int_eq(frame, 1 << 9 | 0x45 << 1);
}
END_TEST

START_TEST(reset_needs_its_shortest_pulse)
{
    static const struct {
        const char *model;
        vfd_time pulse, start_up;
    } cases[] = {{"nagp1250ab", 2500, 50 * VFD_MS},
                 {"nagp1250aa1", VFD_MS, 100 * VFD_MS},
                 {"gp1209a04a", VFD_MS, 100 * VFD_MS},
                 {"gu128x32f-7806a", 100, 3 * VFD_MS}};
    host = make_host((vfd_config){.model = cases[_i].model});
    send_text("A");
    drive(&host, 0, VFD_PIN_RESET_N, 0);
    drive(&host, cases[_i].pulse - 1, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "timing-violation@1");
    ck_assert(shows("A"));

    drive(&host, VFD_US, VFD_PIN_RESET_N, 0);
    ck_assert(pin_is_high(&host, 0, VFD_PIN_SBUSY));
    drive(&host, cases[_i].pulse, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    ck_assert(shows(""));
    ck_assert(pin_is_high(&host, cases[_i].start_up - 1, VFD_PIN_SBUSY));
    ck_assert(!pin_is_high(&host, 1, VFD_PIN_SBUSY));
}
END_TEST

START_TEST(a_module_held_in_reset_takes_nothing_and_blocks_no_call)
{
    host = make_host((vfd_config){0});
    drive(&host, VFD_US, VFD_PIN_RESET_N, 0);
    send_text("pins");
    ck_assert_str_eq(listed(host.module, VFD_HINT), "not-ready@0");
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "overrun@0");
    ck_assert_uint_eq(vfd_get_status(host.module).lost, 4);
    ck_assert_uint_eq(vfd_send(host.module, "A", 1, VFD_FLOW_WAIT, VFD_NEVER), 0);
    ck_assert_uint_eq(vfd_send(host.module, "A", 1, VFD_FLOW_NONE, VFD_NEVER), 1);
    ck_assert(vfd_finish(host.module, VFD_NEVER));
    ck_assert(says(host.module, "/RESET was low"));
    ck_assert(shows(""));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, a_uart_tolerates_three_percent, 0, 2);
    tcase_add_test(tests, half_the_baud_rate_gives_a_uarts_garbage);
    tcase_add_loop_test(tests, another_baud_rate_is_named, 0, 6);
    tcase_add_loop_test(tests, the_other_polarity_is_named, 0, 2);
    tcase_add_test(tests, a_glitch_under_half_a_bit_is_no_start);
    tcase_add_test(tests, sbusy_gives_an_ack_pulse);
    tcase_add_loop_test(tests, bytes_under_50_us_apart_are_hinted_at, 0, 2);
    tcase_add_test(tests, sbusy_lags_and_holds_until_the_byte_is_done);
    tcase_add_test(tests, at_rs232_level_sbusy_is_high_when_ready);
    tcase_add_loop_test(tests, each_clock_limit_is_checked, 0, 8);
    tcase_add_test(tests, the_hold_time_belongs_to_the_byte_just_clocked);
    tcase_add_test(tests, a_stray_clock_edge_is_hinted_at);
    tcase_add_test(tests, an_edge_as_the_bus_is_released_is_not_stray);
    tcase_add_loop_test(tests, a_short_reset_pulse_is_forgiven_only_during_set_up, 0, 3);
    tcase_add_test(tests, the_last_bit_of_a_reply_is_held_until_sck_falls);
    tcase_add_test(tests, slave_select_frames_the_7806s_bytes);
    tcase_add_test(tests, the_prefix_never_makes_the_7806_busy);
    tcase_add_loop_test(tests, sout_shifts_a_reply_out_with_the_next_byte, 0, 2);
    tcase_add_test(tests, hb_holds_back_a_reply_on_the_async_link);
    tcase_add_loop_test(tests, reset_needs_its_shortest_pulse, 0, 4);
    tcase_add_test(tests, a_module_held_in_reset_takes_nothing_and_blocks_no_call);
}
