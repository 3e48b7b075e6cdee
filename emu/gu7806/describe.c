#include "emu/gu7806/describe.h"

#include <string.h>

#include "emu/gu7806/cells.h"
#include "emu/gu7806/charset.h"
#include "emu/gu7806/graphics.h"

#define CURSOR_PHASE (VFD_SECOND / 2)

static bool find_cursor(const struct gu7806 *self, int *line, int *column)
{
    return self->power && !self->self_test && shows_cursor(self) && !self->lcd.in_cg_ram &&
           find_cell(&self->lcd, self->lcd.address, line, column);
}

vfd_time gu7806_next_change(const struct board *board)
{
    int line, column;
    bool flashing = find_cursor((const struct gu7806 *)board, &line, &column);
    return flashing ? next_beat(0, CURSOR_PHASE, board->now) : VFD_NEVER;
}

void gu7806_read_memory(const struct board *board, uint8_t *dots)
{
    const struct gu7806 *self = (const struct gu7806 *)board;
    memcpy(dots, self->dots, sizeof self->dots);
}

void gu7806_read_glass(const struct board *board, uint8_t *dots)
{
    const struct gu7806 *self = (const struct gu7806 *)board;
    if (self->self_test)
        typeface_show_name(board_setup(board)->typeface, &board_setup(board)->info, dots);
    else if (self->power)
        gu7806_read_memory(board, dots);
    else
        memset(dots, 0, sizeof self->dots);

    int line, column;
    if (!find_cursor(self, &line, &column) || board->now / CURSOR_PHASE % 2)
        return;
    uint8_t *corner = dots + line_top(&self->lcd, line) * GLASS_WIDTH + column * CELL_SIZE;
    for (int y = 0; y < CELL_SIZE; y++)
        memset(corner + y * GLASS_WIDTH, 1, CELL_SIZE - 1);
}

void gu7806_get_status(const struct board *board, vfd_status *status)
{
    const struct gu7806 *self = (const struct gu7806 *)board;
    status->power = self->power;
    status->brightness = 100 - 25 * self->dimming;
    status->cursor_x = self->graphics.x;
    status->cursor_y = self->graphics.y;
}

void gu7806_get_typesetting(const struct board *board, vfd_typesetting *typesetting)
{
    const struct gu7806 *self = (const struct gu7806 *)board;
    typesetting->row_count = self->lcd.lines;
    for (int line = 0; line < self->lcd.lines; line++)
        typesetting->row_tops[line] = line_top(&self->lcd, line);
    typesetting->proportional = self->graphics.on && self->graphics.proportional;
    typesetting->cell_width = self->graphics.on ? graphics_advance(self, ' ') : CELL_SIZE;
    for (int code = 0; code <= 0xFF; code++)
        typesetting->characters[code] = charset_character(self, (uint8_t)code);
}

size_t gu7806_get_fields(const struct board *board, vfd_field *fields, size_t capacity)
{
    static const char *const fonts[] = {"5x5", "5x7", "7x7", "7x15", "10x14"};
    static const char *const port_modes[] = {"io", "sync", "async"};
    const struct gu7806 *self = (const struct gu7806 *)board;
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
        {"bus_bits", VFD_NUMBER, .number = board->four_bit ? 4 : 8},
        {"font", VFD_WORD, .word = graphics->doubled ? "20x28" : fonts[graphics->size]},
        {"character_set", VFD_WORD, .word = charset_names[graphics->on ? graphics->set : lcd->set]},
        {"proportional", VFD_FLAG, .number = graphics->proportional},
        {"spacing", VFD_NUMBER, .number = graphics->spacing},
        {"port_mode", VFD_WORD, .word = port_modes[self->port.mode]},
        {"dd_ram", VFD_BYTES, sizeof lcd->dd_ram, .bytes = lcd->dd_ram},
        {"cg_ram", VFD_BYTES, sizeof lcd->cg_ram, .bytes = lcd->cg_ram},
        {"replies", VFD_BYTES, (int64_t)self->reply_count, .bytes = self->replies},
    };
    return copy_list(fields, capacity, all, COUNT(all), sizeof *all);
}
