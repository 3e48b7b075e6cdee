/* The HD44780-compatible firmware of the GU128x32F-7806A and -7806AC. */
#include <string.h>

#include "emu/gu7806/internal.h"

static size_t size(const struct model *model)
{
    (void)model;
    return sizeof(struct gu7806);
}

/* §5.3.1: the cursor starts on only with the async link. */
static void set_initial_cursor(struct firmware_base *base)
{
    ((struct gu7806 *)base)->lcd.cursor_on = config_of(base)->info.link == VFD_LINK_ASYNC;
}

/* §6. The logs are kept. */
static void reset(struct firmware_base *base, vfd_time ready_at)
{
    (void)ready_at;
    struct gu7806 *self = (struct gu7806 *)base;
    const struct config *config = config_of(base);
    utf8_run_end(&self->utf8, base, 0);
    self->parser = (struct instruction_parser){0};
    self->offscreen.pending = false;
    self->power = true;
    self->dimming = 0;
    self->self_test = config->self_test;
    self->function_set_at = VFD_NEVER;
    self->read_source = READ_RAM;
    self->lcd = (struct lcd){.lines = 2};
    set_initial_cursor(base);
    self->graphics = (struct graphics){.size = FONT_5X7, .spacing = 1};
    vfd_gu7806_port_reset(&self->port);
    vfd_gu7806_clear(self);
}

static void flush_diagnostics(struct firmware_base *base, bool ended)
{
    struct gu7806 *self = (struct gu7806 *)base;
    struct instruction_parser *parser = &self->parser;
    utf8_run_end(&self->utf8, base, 0);
    vfd_gu7806_offscreen_hint(self);
    vfd_gu7806_hint_if_code_in_cg_ram(self);
    if (ended && (parser->instruction || parser->prefixed) && !parser->reported_unfinished) {
        vfd_gu7806_report_unfinished(self, "the input ends");
        parser->reported_unfinished = true;
    }
}

static size_t command_length(const uint8_t *bytes, size_t count)
{
    const struct instruction *instruction =
        count >= 2 && bytes[0] == SET_RS_LOW ? vfd_gu7806_find_instruction(bytes[1]) : NULL;
    if (!instruction)
        return 0;
    return instruction->payload
               ? count
               : (size_t)time_min(count, 2 + (size_t)vfd_gu7806_operand_count(instruction));
}

static void drop_prefix(struct firmware_base *base)
{
    ((struct gu7806 *)base)->parser.prefixed = false;
}

/* ---- The state, in the public header's terms ---- */

static bool find_cursor(const struct gu7806 *self, int *line, int *column)
{
    return self->power && !self->self_test && shows_cursor(self) && !self->lcd.in_cg_ram &&
           find_cell(&self->lcd, self->lcd.address, line, column);
}

static vfd_time next_change(const struct firmware_base *base)
{
    int line, column;
    bool flashing = find_cursor((const struct gu7806 *)base, &line, &column);
    return flashing ? next_period_boundary(0, CURSOR_PHASE, base->now) : VFD_NEVER;
}

static void read_memory(const struct firmware_base *base, uint8_t *dots)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    memcpy(dots, self->dots, sizeof self->dots);
}

static void read_glass(const struct firmware_base *base, uint8_t *dots)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    if (self->self_test)
        vfd_glyphs_draw_name(config_of(base)->glyphs, &config_of(base)->info, dots);
    else if (self->power)
        read_memory(base, dots);
    else
        memset(dots, 0, sizeof self->dots);

    int line, column;
    if (!find_cursor(self, &line, &column) || base->now / CURSOR_PHASE % 2)
        return;
    uint8_t *corner =
        dots + vfd_gu7806_line_top(&self->lcd, line) * GLASS_WIDTH + column * CELL_SIZE;
    for (int y = 0; y < CELL_SIZE; y++)
        memset(corner + y * GLASS_WIDTH, 1, CELL_SIZE - 1);
}

static void get_status(const struct firmware_base *base, vfd_status *status)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    status->power = self->power;
    status->brightness = 100 - 25 * self->dimming;
    status->cursor_x = self->graphics.x;
    status->cursor_y = self->graphics.y;
}

static void get_typesetting(const struct firmware_base *base, vfd_typesetting *typesetting)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    typesetting->row_count = self->lcd.lines;
    for (int line = 0; line < self->lcd.lines; line++)
        typesetting->row_tops[line] = vfd_gu7806_line_top(&self->lcd, line);
    typesetting->proportional = self->graphics.on && self->graphics.proportional;
    typesetting->cell_width =
        self->graphics.on ? vfd_gu7806_graphics_advance(self, ' ') : CELL_SIZE;
}

static uint32_t get_character(const struct firmware_base *base, uint8_t code)
{
    return vfd_gu7806_character((const struct gu7806 *)base, code);
}

static size_t get_fields(const struct firmware_base *base, vfd_field *fields, size_t capacity)
{
    static const char *const fonts[] = {"5x5", "5x7", "7x7", "7x15", "10x14"};
    static const char *const port_modes[] = {"io", "sync", "async"};
    const struct gu7806 *self = (const struct gu7806 *)base;
    const struct lcd *lcd = &self->lcd;
    const struct graphics *graphics = &self->graphics;
    const vfd_field all[] = {
        {"address", VFD_NUMBER, .number = lcd->address},
        {"lines", VFD_NUMBER, .number = lcd->lines},
        {"graphic_mode", VFD_FLAG, .number = graphics->on},
        {"in_cg_ram", VFD_FLAG, .number = lcd->in_cg_ram},
        {"increment", VFD_FLAG, .number = lcd->step > 0},
        {"entry_shift", VFD_FLAG, .number = lcd->entry_shift},
        {"shift", VFD_NUMBER, .number = lcd->shift},
        {"cursor_shown", VFD_FLAG, .number = shows_cursor(self)},
        {"bus_bits", VFD_NUMBER, .number = base->four_bit ? 4 : 8},
        {"font", VFD_WORD, .word = graphics->doubled ? "20x28" : fonts[graphics->size]},
        {"character_set", VFD_WORD,
         .word = vfd_gu7806_charset_names[graphics->on ? graphics->set : lcd->set]},
        {"proportional", VFD_FLAG, .number = graphics->proportional},
        {"spacing", VFD_NUMBER, .number = graphics->spacing},
        {"port_mode", VFD_WORD, .word = port_modes[self->port.mode]},
        {"dd_ram", VFD_BYTES, sizeof lcd->dd_ram, .bytes = lcd->dd_ram},
        {"cg_ram", VFD_BYTES, sizeof lcd->cg_ram, .bytes = lcd->cg_ram},
        {"replies", VFD_BYTES, (int64_t)self->replies.count, .bytes = self->replies.bytes},
        {"port_sent", VFD_BYTES, (int64_t)self->port_sent.count, .bytes = self->port_sent.bytes},
    };
    return copy_list(fields, capacity, all, COUNT(all), sizeof *all);
}

const struct firmware_ops vfd_gu7806_firmware = {
    .name = "gu7806",
    .driver_name = "the Noritake 7806",
    /* §5.3.1: it listens to its bus and its sync link together, or to its async link alone. */
    .capabilities = {.default_baud = 9600,
                     .fastest_baud = 38400,
                     .buses = {VFD_BUS_M68, VFD_BUS_I80},
                     .serial_beside_bus = VFD_LINK_SYNC,
                     .links_without_bus = 1 << VFD_LINK_ASYNC,
                     .unbuffered_links = 1 << VFD_LINK_SYNC | 1 << VFD_LINK_PARALLEL,
                     .first_byte_selects_link = true,
                     .msb_first = true,
                     .has_slave_select = true,
                     .has_serial_replies = true},
    .size = size,
    .reset = reset,
    .execute = vfd_gu7806_execute,
    .flush_diagnostics = flush_diagnostics,
    .command_length = command_length,
    .get_code_tables = vfd_gu7806_get_code_tables,
    .next_change = next_change,
    .read_glass = read_glass,
    .read_memory = read_memory,
    .get_status = get_status,
    .get_typesetting = get_typesetting,
    .get_character = get_character,
    .get_fields = get_fields,
    .get_command = vfd_gu7806_get_command,
    .font_sizes = (1 << FONT_SIZE_COUNT) - 1,
    .on_link_selected = set_initial_cursor,
    .on_timer = vfd_gu7806_port_on_timer,
    .registers = &(const struct register_ops){vfd_gu7806_framing, drop_prefix, vfd_gu7806_peek,
                                              vfd_gu7806_note_status_read, vfd_gu7806_reply},
    .port = &vfd_gu7806_port_ops,
};
