/* The ESC/US firmware of the GU-7000 series and of Futaba's modules. */
#include "emu/gu7000/commands.h"

static size_t size(const struct model *model)
{
    return sizeof(struct gu7000) + 2 * (size_t)(model->tube.memory_width * model->tube.height / 8);
}

static void reset(struct firmware_base *base, vfd_time ready_at)
{
    struct gu7000 *self = (struct gu7000 *)base;
    self->columns = model_of(base)->tube.memory_width;
    self->rows = model_of(base)->tube.height / 8;
    vfd_gu7000_end_watch(self);
    self->parser = (struct parser){0};
    self->text_run = (struct text_run){0};
    self->halted_until = 0;
    self->doubt.kind = NO_DOUBT;
    for (int byte = 0; byte < FIRST_TEXT; byte++) {
        uint8_t code = (uint8_t)byte;
        self->first_commands[byte] = vfd_gu7000_find_command(model_of(base), &code, 1);
        self->first_anywhere[byte] = vfd_gu7000_find_command(NULL, &code, 1);
    }
    utf8_run_end(&self->utf8, base, 0);
    offscreen_forget(self);
    self->plain_row.known = false;
    vfd_gu7000_restore_defaults(self);
    if (config_of(base)->self_test) {
        self->settings.saver = SAVER_SELF_TEST;
        self->settings.saver_start = ready_at;
    }
}

static void flush_diagnostics(struct firmware_base *base, bool ended)
{
    struct gu7000 *self = (struct gu7000 *)base;
    utf8_run_end(&self->utf8, base, 0);
    vfd_gu7000_offscreen_hint(self);
    if (ended && !parser_is_idle(&self->parser) && !self->parser.reported_unfinished) {
        vfd_gu7000_report_unfinished(self);
        self->parser.reported_unfinished = true;
    }
    if (ended || !self->parser.payload_left)
        vfd_gu7000_end_watch(self);
}

static size_t command_length(const uint8_t *bytes, size_t count)
{
    for (int length = 2; length <= MAX_CODE && (size_t)length <= count; length++) {
        const struct command_spec *command = vfd_gu7000_find_command(NULL, bytes, length);
        if (!command)
            break;
        int whole = length;
        for (int i = 0; has_parameter(command, i); i++)
            whole += command->parameters[i].size;
        if (!command->code[length])
            return command->payload ? count : (size_t)time_min(count, (size_t)whole);
    }
    return 0;
}

static const char *time_key(const struct firmware_base *base)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    if (base->now < self->halted_until)
        return "action_unit_ns";
    return self->parser.payload_left && self->duration == times_of(self)->image_byte
               ? "image_byte_ns"
               : "quick_ns";
}

/* ---- The state, in the public header's terms ---- */

static void get_status(const struct firmware_base *base, vfd_status *status)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    const struct window *window = &self->settings.windows[self->settings.selected];
    status->power = self->settings.power;
    status->brightness = 100.0 * self->settings.brightness / FULL_BRIGHTNESS_LEVEL;
    status->cursor_x = window->x + (self->settings.selected ? 0 : window->left);
    status->cursor_y = window->y;
    status->view_x = (vfd_gu7000_glass_origin(self) - vfd_gu7000_memory_origin(self)) / self->rows;
}

static void get_typesetting(const struct firmware_base *base, vfd_typesetting *typesetting)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    typesetting->row_count = self->rows;
    for (int row = 0; row < self->rows; row++)
        typesetting->row_tops[row] = row * 8;
    typesetting->proportional = self->settings.font.width_mode & WIDTH_MODE_PROPORTIONAL;
    typesetting->cell_width = font_nominal_width(self) - (typesetting->proportional ? 3 : 0);
}

static uint32_t get_character(const struct firmware_base *base, uint8_t code)
{
    return code < 0x20 ? 0 : vfd_gu7000_character((const struct gu7000 *)base, code);
}

static size_t get_fields(const struct firmware_base *base, vfd_field *fields, size_t capacity)
{
    static const char *const modes[] = {"md1", "md2", "md3"};
    const struct gu7000_settings *set = &((const struct gu7000 *)base)->settings;
    const struct window *window = &set->windows[set->selected];
    enum blink_pattern blink = base->now < set->blink.until ? set->blink.pattern : BLINK_NORMAL;
    const vfd_field all[] = {
        {"window", VFD_NUMBER, .number = set->selected},
        {"mode", VFD_WORD, .word = modes[window->mode]},
        {"all_screen", VFD_FLAG, .number = set->all_screen},
        {"cursor_shown", VFD_FLAG, .number = window->cursor_shown},
        {"width_mode", VFD_NUMBER, .number = set->font.width_mode},
        {"magnify_x", VFD_NUMBER, .number = set->magnify_x},
        {"magnify_y", VFD_NUMBER, .number = set->magnify_y},
        {"reverse", VFD_FLAG, .number = set->reverse},
        {"logic", VFD_WORD, .word = vfd_gu7000_logic_names[set->logic]},
        {"national_set", VFD_WORD, .word = vfd_gu7000_national_set_names[set->font.national_set]},
        {"code_page", VFD_WORD, .word = vfd_font_code_pages[set->font.code_page].name},
        {"user_set", VFD_NUMBER, .number = set->font.user_set},
        {"scroll_speed", VFD_NUMBER, .number = set->md3_speed},
        {"blink", VFD_WORD, .word = blink ? vfd_gu7000_blink_names[blink] : "off"},
        {"saver", VFD_WORD, .word = set->saver ? vfd_gu7000_saver_names[set->saver] : "off"},
        {"backlight", VFD_BYTES, sizeof set->backlight, .bytes = set->backlight},
    };
    size_t count = COUNT(all) - !model_of(base)->dialect.has_backlight;
    return copy_list(fields, capacity, all, count, sizeof *all);
}

static size_t get_windows(const struct firmware_base *base, vfd_window *windows, size_t capacity)
{
    const struct gu7000_settings *set = &((const struct gu7000 *)base)->settings;
    vfd_window all[WINDOW_COUNT];
    size_t count = 0;
    for (int i = 0; i < WINDOW_COUNT; i++) {
        const struct window *window = &set->windows[i];
        if (window->defined)
            all[count++] = (vfd_window){.number = i,
                                        .selected = i == set->selected,
                                        .x = window->left,
                                        .y = window->top * 8,
                                        .width = window->width,
                                        .height = window->rows * 8,
                                        .cursor_x = window->left + window->x,
                                        .cursor_y = (window->top + window->y) * 8};
    }
    return copy_list(windows, capacity, all, count, sizeof *all);
}

const struct firmware_ops vfd_gu7000_firmware = {
    .name = "gu7000",
    .driver_name = "the Noritake GU-7000 command set",
    .capabilities = {.default_baud = 38400,
                     .fastest_baud = 115200,
                     .buses = {VFD_BUS_I80},
                     .serial_beside_bus = VFD_LINK_ASYNC},
    .size = size,
    .reset = reset,
    .execute = vfd_gu7000_execute,
    .step = vfd_gu7000_md3_step,
    .flush_diagnostics = flush_diagnostics,
    .command_length = command_length,
    .get_code_tables = vfd_gu7000_get_code_tables,
    .next_change = vfd_gu7000_next_change,
    .read_glass = vfd_gu7000_read_glass,
    .read_memory = vfd_gu7000_read_memory,
    .get_status = get_status,
    .get_typesetting = get_typesetting,
    .get_character = get_character,
    .get_fields = get_fields,
    .get_command = vfd_gu7000_get_command,
    .time_key = time_key,
    .get_windows = get_windows,
    .font_sizes = 1 << FONT_5X7,
};
