/* The hints for LCD text that lands where no cell shows it. */
#include "emu/gu7806/internal.h"

/* Arduino's LiquidCrystal starts lines 3 and 4 right after the 16 columns of lines 1 and 2. */
static bool is_liquid_crystal_row(const struct gu7806 *self)
{
    int along = self->hidden.addressed % 0x40;
    return !self->lcd.shift && along >= CELLS_ACROSS && along < LINE_LENGTH / 2;
}

void hidden_note(struct gu7806 *self)
{
    if (self->hidden.pending || self->lcd.entry_shift)
        return;
    self->hidden =
        (struct hidden_text){true, self->decoder.offset, self->lcd.address, self->lcd.addressed};
    if (self->lcd.lines > 2 && is_liquid_crystal_row(self))
        hidden_hint(self);
}

static void hint_liquid_crystal(struct gu7806 *self)
{
    static const char key[] = "row-offsets";
    struct phrase message = {0};
    say(&message,
        "text at address %02Xh is on no line: Arduino's LiquidCrystal puts lines 3 and 4 of a 16x4 "
        "display at 10h and 50h, but this module has them at 14h and 54h; call "
        "lcd.setRowOffsets(0x00, 0x40, 0x14, 0x54) after begin(), or use begin(20, 4)",
        self->hidden.address);
    if (self->lcd.lines == 2)
        say(&message, ", and select four lines with the command F2h and the data \"4\"");
    board_hint(&self->board, key, self->hidden.offset, key, message.text);
}

static void hint_off_glass(struct gu7806 *self)
{
    static const char key[] = "off-glass";
    struct phrase message = {0};
    say(&message,
        "the text at address %02Xh is off the glass, which shows 16 characters of each of %d "
        "lines; "
        "lines start at 00h, 40h, 14h and 54h, and do not wrap",
        self->hidden.address, self->lcd.lines);
    if (self->lcd.lines < 4)
        say(&message, "; for four lines, send the command F2h and the data \"4\"");
    board_hint(&self->board, key, self->hidden.offset, key, message.text);
}

void hidden_hint(struct gu7806 *self)
{
    if (!self->hidden.pending)
        return;
    self->hidden.pending = false;
    if (is_liquid_crystal_row(self))
        hint_liquid_crystal(self);
    else
        hint_off_glass(self);
}
