/* A program that knows only the released header, linked with today's shared library. */
#include <stdlib.h>
#include <string.h>

#include "tests/released/4f0ff3d/vfdemu.h"
#include "tests/support/suite.h"

/* Ones follow the struct, so a library that read a field beyond it would go wrong. */
static void *copy_with_padding(const void *object, size_t size)
{
    void *copy = malloc(size + 64);
    ck_assert_ptr_nonnull(copy);
    return memcpy(memset(copy, 0xFF, size + 64), object, size);
}

static void play(vfd *module, const char *text)
{
    ck_assert_uint_eq(vfd_send(module, text, strlen(text), VFD_FLOW_WAIT, VFD_NEVER), strlen(text));
    ck_assert(vfd_finish(module, VFD_NEVER));
}

START_TEST(the_config_is_read_and_the_status_is_filled_in)
{
    const vfd_override buffer = {"buffer_size", 24};
    const vfd_glyph glyph = {'A', 5, 7, {0x8000, 0, 0, 0, 0x0200}};
    const vfd_config wanted = {.model = "gp1209a04a",
                               .link = VFD_LINK_ASYNC,
                               .baud = 9600,
                               .name = "panel",
                               .overrides = &buffer,
                               .override_count = 1,
                               .glyphs = &glyph,
                               .glyph_count = 1};
    vfd_config *config = copy_with_padding(&wanted, sizeof wanted);
    char error[VFD_MESSAGE_SIZE];
    vfd *module = vfd_create(config, error);
    free(config);
    ck_assert_msg(module, "%s", error);
    play(module, "A\x1FX\x04");

    const vfd_info *info = vfd_get_info(module);
    ck_assert_str_eq(info->name, "panel");
    ck_assert_str_eq(info->command_set, "gu7000");
    ck_assert(info->width == 112 && info->height == 16 && info->baud == 9600);
    ck_assert(info->outputs & VFD_PIN_SBUSY);

    vfd_status status = vfd_get_status(module);
    ck_assert(status.idle && status.power && status.brightness == 50);
    ck_assert(status.cursor_x == 7 && status.received == 4 && status.buffer_size == 24);
    ck_assert_uint_eq(status.link_free, vfd_now(module));

    uint8_t dots[16][112], expected[16][112] = {[0][1] = 1, [6][5] = 1};
    vfd_read_glass(module, (uint8_t *)dots);
    ck_assert_mem_eq(dots, expected, sizeof dots);
    vfd_destroy(module);
}
END_TEST

struct log {
    size_t transfers, pin_changes;
    vfd_step step;
    vfd_diagnostic diagnostic;
};

static void on_transfer(void *log, const vfd_transfer *transfer)
{
    ck_assert_uint_eq(transfer->offset, ((struct log *)log)->transfers++);
}

static void on_step(void *log, const vfd_step *step)
{
    ((struct log *)log)->step = *step;
}

static void on_diagnostic(void *log, const vfd_diagnostic *diagnostic)
{
    ((struct log *)log)->diagnostic = *diagnostic;
}

static void on_pins(void *log, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    (void)time, (void)inputs, (void)outputs;
    ((struct log *)log)->pin_changes++;
}

START_TEST(a_listener_is_called_until_it_is_removed)
{
    struct log log = {0};
    const vfd_listener wanted = {&log,    on_transfer, on_step, on_diagnostic,
                                 on_pins, NULL,        NULL,    NULL};
    vfd_listener *listener = copy_with_padding(&wanted, sizeof wanted);
    vfd *module = vfd_create(NULL, NULL);
    vfd_add_listener(module, listener);
    play(module, "a\x1FX\x09");
    vfd_remove_listener(module, listener);
    free(listener);
    play(module, "b");

    ck_assert_uint_eq(log.transfers, 4);
    ck_assert_uint_gt(log.pin_changes, 0);
    ck_assert(log.step.offset == 3 && log.step.command_offset == 1 && log.step.value == 9);
    ck_assert(log.step.role == VFD_ROLE_COMMAND && log.step.last);
    ck_assert_str_eq(log.diagnostic.code, "bad-parameter");
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    ck_assert(mistakes.count == 1 && mistakes.items[0].offset == 1);
    vfd_destroy(module);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_config_is_read_and_the_status_is_filled_in);
    tcase_add_test(tests, a_listener_is_called_until_it_is_removed);
}
