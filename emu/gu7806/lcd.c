/* LCD mode: the address counter, DD RAM and CG RAM, and the instructions of §6.1. */
#include <string.h>

#include "emu/gu7806/internal.h"

static bool code_bit(const struct gu7806 *self, int bit)
{
    return self->parser.code >> bit & 1;
}

/* The two lines join end to start: 27h to 40h, and 67h to 00h. */
static void step_counter(struct lcd *lcd, int step)
{
    int next = lcd->address + step;
    if (lcd->in_cg_ram)
        lcd->address = (next + CG_SIZE) % CG_SIZE;
    else if (next == LINE_LENGTH || next == SECOND_LINE + LINE_LENGTH)
        lcd->address = next == LINE_LENGTH ? SECOND_LINE : 0;
    else if (next == -1 || next == SECOND_LINE - 1)
        lcd->address = (next == -1 ? SECOND_LINE : 0) + LINE_LENGTH - 1;
    else
        lcd->address = next;
}

static void shift_left(struct gu7806 *self, int cells)
{
    self->lcd.shift = (self->lcd.shift + cells + LINE_LENGTH) % LINE_LENGTH;
    self->offscreen.pending = false;
    vfd_gu7806_draw_all_cells(self);
}

void vfd_gu7806_advance_address(struct gu7806 *self)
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
    lcd->dd_ram[dd_index(lcd->address)] = byte;
    if (find_cell(lcd, lcd->address, &line, &column))
        vfd_gu7806_draw_cell(self, line, column, byte);
    else if (byte != ' ' && byte != 0)
        vfd_gu7806_offscreen_note(self);
}

void vfd_gu7806_lcd_write(struct gu7806 *self, uint8_t byte)
{
    struct lcd *lcd = &self->lcd;
    if (lcd->in_cg_ram) {
        lcd->cg_ram[lcd->address] = byte;
        vfd_gu7806_draw_cells_of_glyph(self, lcd->address / CELL_SIZE);
    } else {
        write_dd_ram(self, byte);
    }
    vfd_gu7806_advance_address(self);
}

uint8_t vfd_gu7806_lcd_peek(const struct lcd *lcd)
{
    if (lcd->in_cg_ram)
        return lcd->cg_ram[lcd->address];
    return lcd->dd_ram[dd_index(lcd->address)];
}

void vfd_gu7806_select_lines(struct gu7806 *self, int lines)
{
    self->lcd.lines = lines;
    self->graphics.on = false;
    shift_left(self, 0);
}

/* §6.1.6. */
void vfd_gu7806_home(struct gu7806 *self)
{
    struct lcd *lcd = &self->lcd;
    lcd->address = lcd->addressed = lcd->shift = 0;
    lcd->in_cg_ram = false;
    vfd_gu7806_draw_all_cells(self);
    self->duration = lcd_times(self)->home;
}

/* §6.1.5. */
void vfd_gu7806_clear(struct gu7806 *self)
{
    memset(self->lcd.dd_ram, ' ', sizeof self->lcd.dd_ram);
    self->lcd.step = 1;
    vfd_gu7806_home(self);
    self->duration = lcd_times(self)->clear;
}

/* §6.1.7. */
void vfd_gu7806_entry_mode(struct gu7806 *self)
{
    self->lcd.step = code_bit(self, 1) ? 1 : -1;
    self->lcd.entry_shift = code_bit(self, 0);
}

/* §6.1.8. */
void vfd_gu7806_display_control(struct gu7806 *self)
{
    self->power = code_bit(self, 2);
    self->lcd.cursor_on = code_bit(self, 0);
    self->duration = lcd_times(self)->display_control;
}

/* §6.1.9, §6.1.10. */
void vfd_gu7806_shift_cursor(struct gu7806 *self)
{
    step_counter(&self->lcd, code_bit(self, 2) ? 1 : -1);
}

/* §6.1.11, §6.1.12. */
void vfd_gu7806_shift_display(struct gu7806 *self)
{
    shift_left(self, code_bit(self, 2) ? -1 : 1);
    self->duration = lcd_times(self)->shift;
}

/* §6.1.13, §6.1.14. */
void vfd_gu7806_function_set(struct gu7806 *self)
{
    self->base.four_bit = !code_bit(self, 4);
    self->parser.awaits_brightness = true;
    self->function_set_at = self->base.now;
    self->offscreen.pending &= !self->base.provisional;
    vfd_diag_withdraw(&self->base);
}

/* §6.1.15. */
void vfd_gu7806_set_cg_address(struct gu7806 *self)
{
    self->lcd.address = self->parser.code % CG_SIZE;
    self->lcd.in_cg_ram = true;
}

/* §6.1.16. */
void vfd_gu7806_set_dd_address(struct gu7806 *self)
{
    static const char key[] = "address-gap";
    struct lcd *lcd = &self->lcd;
    lcd->address = lcd->addressed = self->parser.code & 0x7F;
    lcd->in_cg_ram = false;
    if (lcd->address < LINE_LENGTH || lcd->address >= SECOND_LINE)
        return;
    /* Seen on an HD44780: the first line's addresses run on into the second. */
    lcd->address = lcd->addressed += SECOND_LINE - LINE_LENGTH;
    vfd_diag_hint(
        &self->base, key, self->parser.start, key,
        "address %02Xh is between the lines; we take it as %02Xh, as an HD44780 does, but "
        "the datasheet does not promise that; lines start at 00h, 40h, 14h and 54h",
        self->parser.code & 0x7F, lcd->address);
}
