/* LCD mode: the address counter, DD RAM and CG RAM, and the instructions of §6.1. */
#include <string.h>

#include "emu/gu7806/internal.h"

static bool code_bit(const struct gu7806 *self, int bit)
{
    return self->decoder.code >> bit & 1;
}

/* The two lines join end to start: 27h to 40h, and 67h to 00h. */
static void step_counter(struct lcd *lcd, int step)
{
    int place = dd_place(lcd->address);
    if (lcd->in_cg_ram) {
        lcd->address = (lcd->address + step + CG_SIZE) % CG_SIZE;
    } else if (place < 0) {
        lcd->address = (lcd->address + step) & 0x7F;
    } else {
        place = (place + step + 2 * LINE_LENGTH) % (2 * LINE_LENGTH);
        lcd->address = place / LINE_LENGTH * 0x40 + place % LINE_LENGTH;
    }
}

static void shift_left(struct gu7806 *self, int cells)
{
    self->lcd.shift = (self->lcd.shift + cells + LINE_LENGTH) % LINE_LENGTH;
    self->hidden.pending = false;
    draw_all_cells(self);
}

void lcd_move_on(struct gu7806 *self)
{
    struct lcd *lcd = &self->lcd;
    step_counter(lcd, lcd->step);
    if (lcd->entry_shift && !lcd->in_cg_ram && !self->graphics.on) {
        shift_left(self, lcd->step);
        self->duration += lcd_times(self)->shift;
    }
}

static void write_dd_ram(struct gu7806 *self, uint8_t byte)
{
    struct lcd *lcd = &self->lcd;
    int line, column;
    if (dd_place(lcd->address) >= 0)
        lcd->dd_ram[dd_place(lcd->address)] = byte;
    if (find_cell(lcd, lcd->address, &line, &column))
        draw_cell(self, line, column);
    else if (byte != ' ' && byte != 0)
        hidden_note(self);
}

void lcd_write(struct gu7806 *self, uint8_t byte)
{
    struct lcd *lcd = &self->lcd;
    if (lcd->in_cg_ram) {
        lcd->cg_ram[lcd->address] = byte;
        draw_cells_of_glyph(self, lcd->address / CELL_SIZE);
    } else {
        write_dd_ram(self, byte);
    }
    lcd_move_on(self);
}

uint8_t lcd_peek(const struct lcd *lcd)
{
    if (lcd->in_cg_ram)
        return lcd->cg_ram[lcd->address];
    return dd_place(lcd->address) < 0 ? ' ' : lcd->dd_ram[dd_place(lcd->address)];
}

void lcd_select_lines(struct gu7806 *self, int lines)
{
    self->lcd.lines = lines;
    self->graphics.on = false;
    shift_left(self, 0);
}

/* §6.1.6. */
void lcd_home(struct gu7806 *self)
{
    struct lcd *lcd = &self->lcd;
    lcd->address = lcd->addressed = lcd->shift = 0;
    lcd->in_cg_ram = false;
    draw_all_cells(self);
    self->duration = lcd_times(self)->home;
}

/* §6.1.5. */
void lcd_clear(struct gu7806 *self)
{
    memset(self->lcd.dd_ram, ' ', sizeof self->lcd.dd_ram);
    self->lcd.step = 1;
    lcd_home(self);
    self->duration = lcd_times(self)->clear;
}

/* §6.1.7. */
void lcd_entry_mode(struct gu7806 *self)
{
    self->lcd.step = code_bit(self, 1) ? 1 : -1;
    self->lcd.entry_shift = code_bit(self, 0);
}

/* §6.1.8. */
void lcd_display_control(struct gu7806 *self)
{
    self->power = code_bit(self, 2);
    self->lcd.cursor_on = code_bit(self, 0);
    self->duration = lcd_times(self)->display_control;
}

/* §6.1.9, §6.1.10. */
void lcd_shift_cursor(struct gu7806 *self)
{
    step_counter(&self->lcd, code_bit(self, 2) ? 1 : -1);
}

/* §6.1.11, §6.1.12. */
void lcd_shift_display(struct gu7806 *self)
{
    shift_left(self, code_bit(self, 2) ? -1 : 1);
    self->duration = lcd_times(self)->shift;
}

/* §6.1.13, §6.1.14. */
void lcd_function_set(struct gu7806 *self)
{
    self->board.four_bit = !code_bit(self, 4);
    self->decoder.awaits_brightness = true;
    self->function_set_at = self->board.now;
}

/* §6.1.15. */
void lcd_set_cg_address(struct gu7806 *self)
{
    self->lcd.address = self->decoder.code % CG_SIZE;
    self->lcd.in_cg_ram = true;
}

/* §6.1.16. */
void lcd_set_dd_address(struct gu7806 *self)
{
    self->lcd.address = self->lcd.addressed = self->decoder.code & 0x7F;
    self->lcd.in_cg_ram = false;
    if (dd_place(self->lcd.address) >= 0)
        return;
    struct phrase message = {0};
    say(&message,
        "set DD address: the address is %02Xh, but must be 00h to 27h or 40h to 67h, so text "
        "written there is lost; lines start at 00h, 40h, 14h and 54h",
        self->lcd.address);
    object(self, "bad-parameter", message.text);
}
