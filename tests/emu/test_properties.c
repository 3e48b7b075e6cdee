/* What must hold for every stream, on every model and link. Each loop index is a seed. */
#include <stdlib.h>
#include <string.h>

#include "tests/emu/fixture.h"
#include "tests/emu/pin_driver.h"
#include "tests/emu/reference.h"
#include "tests/emu/streams.h"

enum { SEEDS = 60, STREAM_SIZE = 1500 };

static uint64_t seed;
static vfd_config config;
static vfd_flow flow;
static struct stream stream;

/* The first models of the table differ most from each other, so they get half of the seeds. */
static const char *choose_model(int index)
{
    if (index % 2 == 0)
        return vfd_model_name(random_below(&seed, 5));
    return random_model(&seed, random_below(&seed, 6) ? "gu7000" : "gu7806");
}

/* Chooses a model, jumpers that it has, a host and a stream. */
static vfd *set_up(int index)
{
    static const uint32_t bauds[] = {9600, 38400, 38400, 115200};
    seed = (uint64_t)index;
    vfd *module;
    do {
        config = (vfd_config){.model = choose_model(index),
                              .link = (vfd_link)(1 + random_below(&seed, VFD_LINK_I2C)),
                              .baud = bauds[random_below(&seed, COUNT(bauds))]};
    } while (!(module = vfd_create(&config, NULL)));
    flow = random_below(&seed, 3) ? VFD_FLOW_WAIT : VFD_FLOW_NONE;
    make_stream(&stream, vfd_get_info(module), ANYTHING, STREAM_SIZE, &seed);
    return module;
}

static void send_part(vfd *module, size_t from, size_t to)
{
    ck_assert_uint_eq(vfd_send(module, stream.bytes + from, to - from, flow, VFD_NEVER), to - from);
}

static void expect_same_end(vfd *one, vfd *other)
{
    expect_alike(one, other);
    vfd_finish(one, VFD_NEVER);
    vfd_finish(other, VFD_NEVER);
    expect_alike(one, other);
    vfd_destroy(other);
}

START_TEST(splitting_the_input_at_any_byte_changes_nothing)
{
    vfd_destroy(set_up(_i));
    stream.count = 200;
    for (size_t cut = 0; cut <= stream.count; cut++) {
        vfd *whole = make(config), *split = make(config);
        send_part(whole, 0, stream.count);
        send_part(split, 0, cut);
        send_part(split, cut, stream.count);
        expect_same_end(whole, split);
        vfd_destroy(whole);
    }
}
END_TEST

START_TEST(the_shortcuts_for_speed_change_nothing)
{
    vfd *whole = set_up(_i), *single = without_plain_row(make(config));
    for (size_t from = 0, to; from < stream.count; from = to) {
        to = from + 1 + random_below(&seed, (uint32_t)(stream.count - from));
        send_part(whole, from, to);
        send_singly(single, stream.bytes + from, to - from, flow, VFD_NEVER);
        expect_alike(whole, single);
    }
    expect_same_end(whole, single);
    vfd_destroy(whole);
}
END_TEST

/* Enough to fill the NAGP1250AB's buffer, at any rate, with stops on the way. */
START_TEST(the_shortcuts_change_nothing_in_a_backlog)
{
    vfd_destroy(set_up(_i));
    config.model = NULL;
    if (config.link > VFD_LINK_PARALLEL)
        config.link = VFD_LINK_SYNC;
    vfd *whole = make(config), *single = without_plain_row(make(config));
    make_stream(&stream, vfd_get_info(whole), _i % 2 ? ANYTHING : WINDOW_BOUND, 7000, &seed);
    for (size_t sent = 0; sent < stream.count;) {
        vfd_time until = vfd_now(whole) + random_below(&seed, 4000) * VFD_MS;
        size_t end = sent + vfd_send(whole, stream.bytes + sent, stream.count - sent, flow, until);
        sent += send_singly(single, stream.bytes + sent, stream.count - sent, flow, until);
        ck_assert_uint_eq(sent, end);
        expect_alike(whole, single);
    }
    expect_same_end(whole, single);
    vfd_destroy(whole);
}
END_TEST

static void ignore_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    (void)context, (void)time, (void)inputs, (void)outputs;
}

START_TEST(advancing_time_in_any_steps_gives_the_same_state)
{
    vfd *at_once = set_up(_i), *stepping = make(config);
    vfd_listener listener = {.pins = ignore_pins};
    if (_i % 4 == 0)
        vfd_add_listener(stepping, &listener);
    for (size_t sent = 0; sent < stream.count;) {
        vfd_time until = vfd_now(stepping) + random_below(&seed, 1U << random_below(&seed, 26));
        sent += vfd_send(stepping, stream.bytes + sent, stream.count - sent, flow, until);
    }
    send_part(at_once, 0, stream.count);
    expect_alike(at_once, stepping);

    vfd_time end = vfd_now(at_once) + 5 * VFD_SECOND;
    vfd_advance(at_once, end);
    while (vfd_now(stepping) < end) {
        vfd_time next = vfd_now(stepping) + random_below(&seed, 1U << random_below(&seed, 28));
        vfd_advance(stepping, next < end ? next : end);
    }
    expect_same_end(at_once, stepping);
    vfd_destroy(at_once);
}
END_TEST

START_TEST(the_glass_holds_still_until_the_next_change)
{
    static uint8_t before[MOST_DOTS], after[MOST_DOTS];
    vfd *module = set_up(_i);
    send_part(module, 0, 400);
    for (int i = 0; i < 300 && vfd_next_change(module) != VFD_NEVER; i++) {
        vfd_time next = vfd_next_change(module);
        ck_assert_uint_gt(next, vfd_now(module));
        vfd_pins pins = vfd_get_pins(module, vfd_now(module));
        vfd_read_glass(module, before);
        ck_assert_uint_eq(vfd_get_pins(module, next - 1), pins);
        vfd_read_glass(module, after);
        ck_assert_mem_eq(before, after, sizeof before);
        vfd_advance(module, next);
    }
    vfd_destroy(module);
}
END_TEST

START_TEST(a_restored_snapshot_runs_on_identically)
{
    vfd *original = set_up(_i), *copy = make(config);
    size_t cut = random_below(&seed, (uint32_t)stream.count), size = vfd_snapshot_size(original);
    void *snapshot = malloc(size);
    send_part(original, 0, cut);
    send_part(copy, cut, stream.count);
    vfd_save(original, snapshot);
    ck_assert(vfd_restore(copy, snapshot, size));
    free(snapshot);

    send_part(original, cut, stream.count);
    send_part(copy, cut, stream.count);
    expect_same_end(original, copy);
    vfd_destroy(original);
}
END_TEST

START_TEST(a_host_that_honours_busy_never_loses_a_byte)
{
    vfd *module = set_up(_i);
    play(module, stream.bytes, stream.count);
    ck_assert_uint_eq(vfd_get_status(module).received, stream.count);
    ck_assert_uint_eq(vfd_get_status(module).lost, 0);
    vfd_destroy(module);
}
END_TEST

static void mirror_to_pins(void *context, const vfd_transfer *transfer)
{
    struct host *host = context;
    if (transfer->end == transfer->start)
        return;
    if (vfd_get_info(host->module)->link != VFD_LINK_PARALLEL) {
        send_by_pins(host, &transfer->value, 1);
        return;
    }
    strobe_write(host, transfer->rs, transfer->value);
    if (transfer->nibbles)
        strobe_write(host, transfer->rs, (uint8_t)(transfer->value << 4));
}

START_TEST(pins_give_the_picture_that_bytes_give)
{
    vfd *module = set_up(_i);
    vfd_config wired = config;
    wired.bus = _i % 3 ? VFD_BUS_DEFAULT : VFD_BUS_I80;
    struct host host = make_host(wired);
    if (_i % 2) {
        drive(&host, 0, VFD_PIN_SCK, 0);
        vfd_act(host.module, VFD_RESET, 0, VFD_FLOW_NONE, VFD_NEVER);
    }
    vfd_listener listener = {.context = &host, .transfer = mirror_to_pins};
    vfd_add_listener(module, &listener);
    play(module, stream.bytes, stream.count);
    vfd_finish(host.module, VFD_NEVER);

    ck_assert(same_memory(module, host.module));
    ck_assert_uint_eq(vfd_get_status(host.module).lost, 0);
    ck_assert_ptr_null(strstr(listed(host.module, VFD_MISTAKE), "timing-violation"));
    vfd_destroy(host.module);
    vfd_destroy(module);
}
END_TEST

static void fill_memory(vfd *module, uint8_t pattern)
{
    const vfd_info *info = vfd_get_info(module);
    uint8_t image[9 + MOST_DOTS / 8] = {0x1F,
                                        0x28,
                                        0x66,
                                        0x11,
                                        (uint8_t)info->memory_width,
                                        (uint8_t)(info->memory_width >> 8),
                                        (uint8_t)(info->height / 8),
                                        0,
                                        1};
    memset(image + 9, pattern, sizeof image - 9);
    PLAY(module, "\x1F(w\x10\x01");
    play(module, image, 9 + (size_t)(info->memory_width * info->height / 8));
}

START_TEST(nothing_is_drawn_outside_the_current_window)
{
    static uint8_t dots[MOST_DOTS];
    seed = (uint64_t)_i;
    vfd *module = make((vfd_config){.model = random_model(&seed, "gu7000")});
    const vfd_info *info = vfd_get_info(module);
    uint8_t left = (uint8_t)random_below(&seed, 100);
    uint32_t room = (uint32_t)info->memory_width - left;
    uint8_t width = (uint8_t)(1 + random_below(&seed, room < 150 ? room : 150));
    uint8_t top = (uint8_t)random_below(&seed, (uint32_t)info->height / 8);
    uint8_t rows = (uint8_t)(1 + random_below(&seed, (uint32_t)info->height / 8 - top));
    fill_memory(module, 0xAA);
    play(module, (uint8_t[]){0x1F, 0x28, 0x77, 2, 1, 1, left, 0, top, 0, width, 0, rows, 0}, 14);
    PLAY(module, "\x1F(w\x01\x01");
    make_stream(&stream, info, WINDOW_BOUND, STREAM_SIZE, &seed);
    play(module, stream.bytes, stream.count);

    vfd_read_memory(module, dots);
    int changed_outside = 0;
    for (int y = 0; y < info->height; y++)
        for (int x = 0; x < info->memory_width; x++)
            if (x < left || x >= left + width || y / 8 < top || y / 8 >= top + rows)
                changed_outside += dots[y * info->memory_width + x] == y % 2;
    ck_assert_int_eq(changed_outside, 0);
    vfd_destroy(module);
}
END_TEST

static void count_step(void *context, const vfd_step *step)
{
    ((uint8_t *)context)[step->offset]++;
}

START_TEST(each_byte_gets_one_step)
{
    static uint8_t steps[sizeof stream.bytes];
    vfd *module = set_up(_i);
    vfd_listener listener = {.context = memset(steps, 0, sizeof steps), .step = count_step};
    vfd_add_listener(module, &listener);
    send_part(module, 0, stream.count / 2);
    vfd_act(module, VFD_RESET, 0, flow, VFD_NEVER);
    send_part(module, stream.count / 2, stream.count);
    vfd_finish(module, VFD_NEVER);
    size_t once = 0;
    while (steps[once] == 1)
        once++;
    ck_assert_uint_eq(once, stream.count);
    vfd_destroy(module);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, splitting_the_input_at_any_byte_changes_nothing, 0, 10);
    tcase_add_loop_test(tests, the_shortcuts_for_speed_change_nothing, 0, 4 * SEEDS);
    tcase_add_loop_test(tests, the_shortcuts_change_nothing_in_a_backlog, 0, 2 * SEEDS);
    tcase_add_loop_test(tests, advancing_time_in_any_steps_gives_the_same_state, 0, SEEDS);
    tcase_add_loop_test(tests, the_glass_holds_still_until_the_next_change, 0, SEEDS / 2);
    tcase_add_loop_test(tests, a_restored_snapshot_runs_on_identically, 0, SEEDS);
    tcase_add_loop_test(tests, a_host_that_honours_busy_never_loses_a_byte, 0, SEEDS);
    tcase_add_loop_test(tests, pins_give_the_picture_that_bytes_give, 0, SEEDS);
    tcase_add_loop_test(tests, nothing_is_drawn_outside_the_current_window, 0, SEEDS);
    tcase_add_loop_test(tests, each_byte_gets_one_step, 0, SEEDS);
}
