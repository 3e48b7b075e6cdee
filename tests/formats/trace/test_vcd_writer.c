/* Whatever is sent as bytes, its VCD must do the same to another module through the pins. */
#include <stdlib.h>
#include <string.h>

#include "formats/trace/vcd_writer.h"
#include "tests/formats/trace/feeder.h"
#include "tests/support/suite.h"

enum { ACTIONS = 300, SEEDS = 6, MAX_DOTS = 512 * 64, PAST_A_SPIKE = 51 };
#define LEAD_IN (100 * VFD_US)

static const vfd_config CONFIGS[] = {
    {.model = "nagp1250ab", .baud = 115200},
    {.model = "nagp1250ab", .baud = 9600, .level = VFD_LEVEL_RS232},
    {.model = "nagp1250ab", .link = VFD_LINK_SYNC},
    {.model = "nagp1250ab", .link = VFD_LINK_PARALLEL},
    {.model = "nagp1250aa1"},
    {.model = "nagp1250aa1", .link = VFD_LINK_SYNC},
    {.model = "nagp1250aa1", .link = VFD_LINK_PARALLEL},
    {.model = "gp1209a04a", .link = VFD_LINK_SYNC},
    {.model = "gu256x64d-7000bx"},
    {.model = "gu256x64d-7000bx", .link = VFD_LINK_PARALLEL},
    {.model = "gu140x32f-7003b", .link = VFD_LINK_SPI},
    {.model = "gu140x32f-7003b", .link = VFD_LINK_I2C},
    {.model = "gu128x32f-7806a"},
    {.model = "gu128x32f-7806a", .link = VFD_LINK_SYNC},
    {.model = "gu128x32f-7806a", .link = VFD_LINK_PARALLEL, .bus = VFD_BUS_M68},
    {.model = "gu128x32f-7806a", .link = VFD_LINK_PARALLEL, .bus = VFD_BUS_I80},
};

struct observer {
    vfd *module;
    vfd_listener listener;
    vfd_transfer transfers[ACTIONS];
    size_t count;
    unsigned pin_faults;
};

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct observer *observer = context;
    bool only_lowers_rs = !transfer->from_pins && transfer->start == transfer->end;
    ck_assert_uint_lt(observer->count, ACTIONS);
    if (!only_lowers_rs)
        observer->transfers[observer->count++] = *transfer;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct observer *observer = context;
    observer->pin_faults += strcmp(diagnostic->code, "timing-violation") == 0 ||
                            strcmp(diagnostic->code, "framing-error") == 0;
}

static void watch(struct observer *observer, const vfd_config *config)
{
    *observer = (struct observer){
        .module = vfd_create(config, NULL),
        .listener = {.context = observer, .transfer = on_transfer, .diagnostic = on_diagnostic},
    };
    ck_assert_ptr_nonnull(observer->module);
    vfd_add_listener(observer->module, &observer->listener);
}

/* Noise, with pauses and resets. On a bus with RS: reads, and changes between 4 and 8 bits. */
static void act_at_random(vfd *module, uint64_t *seed)
{
    bool on_lcd_bus = vfd_get_info(module)->link_inputs & VFD_PIN_RS;
    uint32_t choice = random_below(seed, 100);
    uint8_t value = (uint8_t)random_below(seed, 256);
    vfd_action action = choice == 0 ? VFD_RESET : VFD_BYTE;
    if (on_lcd_bus && choice >= 75) {
        action = choice < 80 ? VFD_READ : VFD_COMMAND;
        value = choice < 90 ? value & 0x3F : value % 0xF3;
    }
    /* Before a reset too: an edge at the very moment that /RESET falls is not heard. */
    if (choice % 10 == 0)
        vfd_advance(module, vfd_get_status(module).link_free + 1 + random_below(seed, 3000000));
    vfd_act(module, action, value, VFD_FLOW_WAIT, VFD_NEVER);
}

static void play(vfd *module, const char *text, size_t size)
{
    struct error error;
    struct trace_options options = {0};
    struct trace_event event;
    struct feeder feeder = {.data = text, .size = size, .seed = 1};
    ck_assert_msg(feeder_open(&feeder, "ours", &options, &error) &&
                      trace_start(feeder.trace, vfd_get_info(module), &error),
                  "%s", error.message);
    ck_assert_int_eq(trace_header(feeder.trace)->link, vfd_get_info(module)->link);
    while (feeder_read(&feeder, &event, &error) && event.kind == TRACE_PINS)
        vfd_set_pins(module, event.time, event.pins);
    ck_assert_int_eq(event.kind, TRACE_END);
    vfd_finish(module, VFD_NEVER);
    trace_free(feeder.trace);
}

static void expect_same_transfers(const struct observer *bytes, const struct observer *pins)
{
    bool clocked = vfd_get_info(bytes->module)->link != VFD_LINK_ASYNC;
    ck_assert_uint_eq(pins->count, bytes->count);
    for (size_t i = 0; i < bytes->count; i++) {
        const vfd_transfer *sent = &bytes->transfers[i], *seen = &pins->transfers[i];
        ck_assert_int_eq(seen->action == VFD_RESET, sent->action == VFD_RESET);
        if (sent->action != VFD_RESET && sent->action != VFD_READ)
            ck_assert_uint_eq(seen->value, sent->value);
        bool is_filtered =
            vfd_get_info(bytes->module)->link == VFD_LINK_I2C && sent->action != VFD_RESET &&
            (i + 1 == bytes->count || sent[1].action != VFD_RESET || sent[1].start > sent->end);
        if (clocked)
            ck_assert_uint_eq(seen->end, sent->end + LEAD_IN + (is_filtered ? PAST_A_SPIKE : 0));
    }
}

static void expect_same_memory(const vfd *one, const vfd *other)
{
    static uint8_t dots[2][MAX_DOTS];
    const vfd_info *info = vfd_get_info(one);
    vfd_read_memory(one, dots[0]);
    vfd_read_memory(other, dots[1]);
    ck_assert(memcmp(dots[0], dots[1], (size_t)(info->memory_width * info->height)) == 0);
}

START_TEST(the_waveform_does_what_the_bytes_did)
{
    static struct observer bytes, pins;
    uint64_t seed = (uint64_t)_i + 1;
    watch(&bytes, &CONFIGS[_i / SEEDS]);
    watch(&pins, &CONFIGS[_i / SEEDS]);

    struct writer out = {0};
    struct vcd_writer *writer = vcd_writer_open(&out, bytes.module);
    for (int i = 0; i < ACTIONS - 1; i++)
        act_at_random(bytes.module, &seed);
    vfd_finish(bytes.module, VFD_NEVER);
    vcd_writer_close(writer);

    play(pins.module, out.bytes, out.size);
    expect_same_transfers(&bytes, &pins);
    expect_same_memory(bytes.module, pins.module);
    ck_assert_uint_eq(pins.pin_faults, 0);
    free(out.bytes);
    vfd_destroy(bytes.module);
    vfd_destroy(pins.module);
}
END_TEST

/* A pulse on /RESET comes first, and the link is selected before it or after it. */
static char *record_with_link(vfd_link link, bool is_late)
{
    vfd *module = vfd_create(
        &(vfd_config){.model = "gu140x32f-7003b", .link = is_late ? VFD_LINK_DEFAULT : link}, NULL);
    struct writer out = {0};
    struct vcd_writer *writer = vcd_writer_open(&out, module);
    vfd_pins idle = vfd_get_inputs(module);
    vfd_set_pins(module, VFD_MS, idle & ~(vfd_pins)VFD_PIN_RESET_N);
    vfd_set_pins(module, 3 * VFD_MS, idle);
    vfd_advance(module, 50 * VFD_MS);
    ck_assert(vfd_select_link(module, link));
    vfd_send(module, "Hi", 2, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(module, VFD_NEVER);
    vcd_writer_close(writer);
    vfd_destroy(module);
    return writer_take(&out, NULL);
}

START_TEST(a_link_selected_late_is_recorded_as_if_it_had_been_given)
{
    vfd_link link = ((const vfd_link[]){VFD_LINK_SYNC, VFD_LINK_SPI, VFD_LINK_I2C})[_i];
    char *early = record_with_link(link, false), *late = record_with_link(link, true);
    ck_assert_ptr_nonnull(strstr(late, link == VFD_LINK_I2C ? " SCL $end" : " SCK $end"));
    ck_assert_str_eq(late, early);
    free(early);
    free(late);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_link_selected_late_is_recorded_as_if_it_had_been_given, 0, 3);
    tcase_add_loop_test(tests, the_waveform_does_what_the_bytes_did, 0, SEEDS * COUNT(CONFIGS));
}
