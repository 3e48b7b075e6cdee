/* Mistakes that only the pins show, and correct hosts that look a little like them. */
#include "tests/emu/fixture.h"
#include "tests/emu/pin_driver.h"

static const char sentence[] = "Boiler at 64 C, pump is running";
static struct host host;
static int heard;

static void count_new(void *context, const vfd_diagnostic *diagnostic)
{
    (void)context;
    heard += diagnostic->count == 1;
}

static void begin(vfd_config config)
{
    static vfd_listener listener = {.diagnostic = count_new};
    host = make_host(config);
    heard = 0;
    vfd_add_listener(host.module, &listener);
}

static void tear_down(void)
{
    vfd_destroy(host.module);
}

static const char *hints(void)
{
    vfd_finish(host.module, VFD_NEVER);
    return listed(host.module, VFD_HINT);
}

/* "Hello" with 8 bits and odd parity is the same as with two stop bits, so it is not here. */
START_TEST(parity_is_named)
{
    static const char *const formats[] = {"(7E1)", "(7O1)", "(8E1)", "(8O1)"};
    static const char *const texts[] = {sentence,      sentence,  sentence, sentence,
                                        "\x1B@",       "\x1B@Hi", "\x1B@",  "\x1B@Hi",
                                        "Boiler warm", "Hello",   "Hello"};
    int data_bits = 7 + _i % 4 / 2;
    begin((vfd_config){0});
    for (const char *next = texts[_i]; *next; next++) {
        int parity = (__builtin_popcount((unsigned)*next) + _i) % 2;
        int frame = (*next | (2 | parity) << data_bits) << 1;
        for (int bit = 0; bit < data_bits + 3; bit++)
            drive(&host, VFD_SECOND / 38400, VFD_PIN_SIN, frame >> bit & 1 ? VFD_PIN_SIN : 0);
    }
    ck_assert_str_eq(hints(), "parity@0");
    ck_assert(says(host.module, formats[_i % 4]));
}

/* Each word's letters all have even parity. */
START_TEST(a_short_word_of_katakana_or_cyrillic_is_not_taken_for_parity)
{
    begin((vfd_config){.model = _i ? "gu128x32f-7806ac" : "gu128x32f-7806a"});
    send_by_pins(&host, _i ? "\xF0\xE8\xE2\xED\xEE\xE4\xE1" : "0\xB1\xB2\xB4\xB7\xB8\xBB", 7);
    vfd_finish(host.module, VFD_NEVER);
    ck_assert(!says(host.module, "parity"));
}

START_TEST(plain_frames_are_not_taken_for_parity)
{
    uint64_t seed = (uint64_t)_i;
    begin((vfd_config){0});
    send_by_pins(&host, "\x1B@", 2);
    for (int i = 0; i < 20; i++)
        send_async(&host, (uint8_t)(' ' + random_below(&seed, 224)));
    vfd_finish(host.module, VFD_NEVER);
    ck_assert(!says(host.module, "parity"));
}

/* In modes 1 and 2 the data changes as the clock rises, and in 0 and 3 as it falls. */
START_TEST(spi_modes_1_and_2_are_named)
{
    bool wrong = _i == 1 || _i == 2;
    begin((vfd_config){.link = VFD_LINK_SYNC});
    for (const char *next = sentence; *next; next++) {
        for (int bit = 0; bit < 8; bit++) {
            vfd_pins sin = *next >> bit & 1 ? VFD_PIN_SIN : 0;
            drive(&host, 5 * VFD_US, VFD_PIN_SCK | (wrong ? 0 : VFD_PIN_SIN), sin);
            drive(&host, 5 * VFD_US, VFD_PIN_SCK | VFD_PIN_SIN, VFD_PIN_SCK | sin);
        }
    }
    ck_assert_str_eq(hints(), wrong ? "spi-mode@0" : "none");
}

static void begin_lcd(void)
{
    begin((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_PARALLEL});
}

static void send_nibbles(const char *text)
{
    for (; *text; text++) {
        strobe_write(&host, true, (uint8_t)(*text & 0xF0));
        strobe_write(&host, true, (uint8_t)(*text << 4));
    }
}

START_TEST(a_4_bit_bus_that_was_never_chosen_is_named)
{
    begin_lcd();
    if (_i)
        strobe_write(&host, false, 0x20);
    send_nibbles("Boiler");
    ck_assert_str_eq(hints(), _i ? "none" : "four-bit-bus@0");
}

START_TEST(a_slipped_nibble_is_named)
{
    begin_lcd();
    strobe_write(&host, false, 0x20);
    send_nibbles("a");
    strobe_write(&host, false, 0x80);
    if (!_i)
        strobe_write(&host, false, 0x00);
    send_nibbles("b");
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), _i ? "nibble-slip@2" : "none");
}

/* With every line high, a strobe is a read or the unknown instruction FFh. */
static void float_lines(void)
{
    host.edge_interval = 50;
    host.honours_busy = false;
    for (int i = 0; i < 5; i++)
        strobe_write(&host, false, 0xFF);
    host.edge_interval = VFD_US;
    host.honours_busy = true;
}

START_TEST(floating_lines_are_forgiven_until_the_first_function_set)
{
    begin_lcd();
    float_lines();
    strobe_write(&host, false, 0x38);
    ck_assert_str_eq(hints(), "none");
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "none");
    ck_assert(heard == 0 && vfd_get_status(host.module).lost == 0);
    float_lines();
    ck_assert(heard > 0 && vfd_get_status(host.module).lost > 0);
}

START_TEST(a_running_host_is_not_forgiven)
{
    begin_lcd();
    float_lines();
    if (_i) {
        send_by_pins(&host, "Boiler", 6);
        strobe_write(&host, false, 0x38);
    }
    vfd_finish(host.module, VFD_NEVER);
    ck_assert_int_gt(heard, 0);
    ck_assert(says(host.module, "E's high time was 50"));
    ck_assert(says(host.module, "borrowed from the HD44780"));
}

START_TEST(a_word_that_the_7806s_start_up_loses_is_not_forgiven)
{
    begin((vfd_config){.model = "gu128x32f-7806a", .link = VFD_LINK_PARALLEL, .cold = true});
    host.honours_busy = false;
    send_by_pins(&host, "Boiler", 6);
    host.honours_busy = true;
    strobe_write(&host, false, 0x38);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "overrun@0");
    ck_assert(heard == 1 && vfd_get_status(host.module).lost == 6);
}

/* As a port's pins do that are made outputs first, and set high afterwards. */
static void set_up_pins(void)
{
    const vfd_info *info = vfd_get_info(host.module);
    vfd_pins pins = info->link_inputs & info->idle_inputs;
    vfd_time step = info->link == VFD_LINK_ASYNC ? 2 * VFD_MS : 60;
    drive(&host, VFD_US, pins, 0);
    for (vfd_pins pin = 1; pin <= pins; pin <<= 1)
        drive(&host, pins & pin ? step : 0, pins & pin, pin);
}

START_TEST(pins_that_are_set_up_before_a_reset_are_no_mistake)
{
    static const vfd_config configs[] = {{.model = "gu140x32f-7002", .link = VFD_LINK_ASYNC},
                                         {.model = "gu140x32f-7002", .link = VFD_LINK_SYNC},
                                         {.model = "gu140x32f-7002", .link = VFD_LINK_PARALLEL},
                                         {.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC},
                                         {.model = "gu140x32f-7003b", .link = VFD_LINK_SPI}};
    bool resets = _i % 2;
    begin(configs[_i / 2]);
    set_up_pins();
    if (resets) {
        drive(&host, VFD_MS, VFD_PIN_RESET_N, 0);
        drive(&host, 2 * VFD_MS, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    }
    send_by_pins(&host, "Boiler", 6);
    vfd_finish(host.module, VFD_NEVER);
    ck_assert_int_eq(heard == 0, resets);
}

START_TEST(a_function_set_on_a_serial_link_also_ends_the_set_up)
{
    begin((vfd_config){.model = "gu128x32f-7806a"});
    set_up_pins();
    drive(&host, VFD_MS, 0, 0);
    send_by_pins(&host, _i ? "\x0F\x38" : "\x0F\x0C", 2);
    vfd_finish(host.module, VFD_NEVER);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), _i ? "none" : "framing-error@0");
}

START_TEST(during_a_reset_a_pulse_is_no_mistake_but_one_byte_is)
{
    bool is_pulse = _i % 2;
    begin((vfd_config){.link = _i / 2 ? VFD_LINK_PARALLEL : VFD_LINK_ASYNC});
    host.honours_busy = false;
    drive(&host, VFD_US, VFD_PIN_RESET_N, 0);
    drive(&host, VFD_MS, 0, 0);
    send_by_pins(&host, is_pulse ? "\xF8" : "\x0C", 1);
    drive(&host, VFD_MS, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), is_pulse ? "none" : "overrun@0");
}

START_TEST(a_slip_that_chooses_8_bits_is_not_blamed_on_the_initialisation)
{
    begin_lcd();
    strobe_write(&host, false, 0x20);
    strobe_write(&host, true, 0x30);
    strobe_write(&host, false, 0x00);
    strobe_write(&host, false, 0x30);
    strobe_write(&host, false, 0x00);
    send_nibbles("Boiler");
    ck_assert_str_eq(hints(), "none");
    ck_assert_str_eq(listed(host.module, VFD_MISTAKE), "nibble-slip@1");
}

START_TEST(a_byte_keeps_its_own_time_except_on_the_async_link)
{
    begin((vfd_config){.link = _i ? VFD_LINK_ASYNC : VFD_LINK_SYNC});
    for (int i = 0; i < 3; i++)
        vfd_act_within(host.module, VFD_BYTE, 'a', VFD_FLOW_NONE, VFD_NEVER, 8 * VFD_US);
    ck_assert_uint_eq(vfd_get_status(host.module).link_free, _i ? 3 * 260417 : 24 * VFD_US);
    ck_assert_str_eq(hints(), _i ? "none" : "too-fast@1");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, parity_is_named, 0, 11);
    tcase_add_loop_test(tests, a_short_word_of_katakana_or_cyrillic_is_not_taken_for_parity, 0, 2);
    tcase_add_loop_test(tests, plain_frames_are_not_taken_for_parity, 1, 50);
    tcase_add_loop_test(tests, spi_modes_1_and_2_are_named, 0, 2);
    tcase_add_loop_test(tests, a_4_bit_bus_that_was_never_chosen_is_named, 0, 2);
    tcase_add_loop_test(tests, a_slipped_nibble_is_named, 0, 2);
    tcase_add_test(tests, floating_lines_are_forgiven_until_the_first_function_set);
    tcase_add_loop_test(tests, a_running_host_is_not_forgiven, 0, 2);
    tcase_add_test(tests, a_word_that_the_7806s_start_up_loses_is_not_forgiven);
    tcase_add_loop_test(tests, pins_that_are_set_up_before_a_reset_are_no_mistake, 0, 10);
    tcase_add_loop_test(tests, a_function_set_on_a_serial_link_also_ends_the_set_up, 0, 2);
    tcase_add_loop_test(tests, during_a_reset_a_pulse_is_no_mistake_but_one_byte_is, 0, 4);
    tcase_add_test(tests, a_slip_that_chooses_8_bits_is_not_blamed_on_the_initialisation);
    tcase_add_loop_test(tests, a_byte_keeps_its_own_time_except_on_the_async_link, 0, 2);
}
