/* The hints for LCD text that lands where no cell shows it. */
#include "emu/gu7806/internal.h"

/* Arduino's LiquidCrystal starts lines 3 and 4 right after the 16 columns of lines 1 and 2. */
static bool is_liquid_crystal_row(const struct gu7806 *self)
{
    int along = self->offscreen.addressed % 0x40;
    return !self->lcd.shift && along >= CELLS_ACROSS && along < LINE_LENGTH / 2;
}

void vfd_gu7806_offscreen_note(struct gu7806 *self)
{
    if (self->offscreen.pending || self->lcd.entry_shift)
        return;
    self->offscreen =
        (struct offscreen_write){true, self->parser.offset, self->lcd.address, self->lcd.addressed};
    if (self->lcd.lines > 2 && is_liquid_crystal_row(self))
        vfd_gu7806_offscreen_hint(self);
}

static void hint_liquid_crystal(struct gu7806 *self)
{
    static const char key[] = "row-offsets";
    vfd_diag_hint(
        &self->base, key, self->offscreen.offset, key,
        "text at address %02Xh is on no line: Arduino's LiquidCrystal puts lines 3 and 4 of a 16x4 "
        "display at 10h and 50h, but this module has them at 14h and 54h; call "
        "lcd.setRowOffsets(0x00, 0x40, 0x14, 0x54) after begin(), or use begin(20, 4)%s",
        self->offscreen.address,
        self->lcd.lines == 2 ? ", and select four lines with the command F2h and the data \"4\""
                             : "");
}

static void hint_off_glass(struct gu7806 *self)
{
    static const char key[] = "off-glass";
    int address = self->offscreen.address, line, column;
    struct lcd unshifted = self->lcd, four_lines = self->lcd;
    unshifted.shift = 0;
    four_lines.lines = 4;
    const char *cure = "";
    if (self->lcd.shift && find_cell(&unshifted, address, &line, &column))
        cure = "; the display is shifted, and home (02h) undoes that";
    else if (self->lcd.lines < 4 && find_cell(&four_lines, address, &line, &column))
        cure = "; for four lines, send the command F2h and the data \"4\"";
    vfd_diag_hint(&self->base, key, self->offscreen.offset, key,
                  "the text at address %02Xh is off the glass, which shows 16 characters of each "
                  "of %d lines; lines start at 00h, 40h, 14h and 54h, and do not wrap%s",
                  address, self->lcd.lines, cure);
}

void vfd_gu7806_offscreen_hint(struct gu7806 *self)
{
    if (!self->offscreen.pending)
        return;
    self->offscreen.pending = false;
    if (is_liquid_crystal_row(self))
        hint_liquid_crystal(self);
    else
        hint_off_glass(self);
}
