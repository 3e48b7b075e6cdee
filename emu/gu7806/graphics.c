/* Text in graphic mode: its cursor, F0h, and its fonts, F2h (§6.2.1, §6.2.4). */
#include "emu/gu7806/internal.h"

enum { MAX_ADVANCE = 24 }; /* 20 dots and 2 of spacing, rounded up to whole words */

enum setting { FONT, DOUBLED_FONT, LINES, PROPORTIONAL, SPACING };

/* A capital letter selects a font with the Katakana set, a small letter with the second set. */
static const struct choice {
    uint8_t letter;
    enum setting setting;
    int value;
    const char *name;
} choices[] = {
    {'A', FONT, FONT_5X5, "5x5"},
    {'a', FONT, FONT_5X5, "5x5"},
    {'B', FONT, FONT_5X7, "5x7 Katakana"},
    {'b', FONT, FONT_5X7, "5x7, second set"},
    {'C', FONT, FONT_10X14, "10x14 Katakana"},
    {'c', FONT, FONT_10X14, "10x14, second set"},
    {'D', FONT, FONT_7X7, "7x7 Katakana"},
    {'d', FONT, FONT_7X7, "7x7, second set"},
    {'E', FONT, FONT_7X15, "7x15 Katakana"},
    {'e', FONT, FONT_7X15, "7x15, second set"},
    {'F', DOUBLED_FONT, FONT_10X14, "20x28 Katakana"},
    {'f', DOUBLED_FONT, FONT_10X14, "20x28, second set"},
    {'L', LINES, 2, "two lines"},
    {'3', LINES, 3, "three lines"},
    {'4', LINES, 4, "four lines"},
    {'P', PROPORTIONAL, true, "proportional"},
    {'M', PROPORTIONAL, false, "fixed width"},
    {'1', SPACING, 1, "1 dot apart"},
    {'2', SPACING, 2, "2 dots apart"},
};

static const struct choice *find_choice(uint8_t letter)
{
    for (size_t i = 0; i < COUNT(choices); i++)
        if (choices[i].letter == letter)
            return &choices[i];
    return NULL;
}

const char *vfd_gu7806_font_choice_name(uint8_t letter)
{
    return find_choice(letter) ? find_choice(letter)->name : NULL;
}

/* The 7x7 font is used in both modes, so selecting it does not start graphic mode. */
static void choose_font(struct gu7806 *self, const struct choice *choice)
{
    struct graphics *graphics = &self->graphics;
    graphics->size = (enum font_size)choice->value;
    graphics->doubled = choice->setting == DOUBLED_FONT;
    graphics->set = choice->letter >= 'a' ? second_set(self) : FONT_KATAKANA;
    if (graphics->size == FONT_7X7)
        self->lcd.set = graphics->set;
    else
        graphics->on = true;
}

void vfd_gu7806_set_font(struct gu7806 *self)
{
    uint8_t value = self->parser.operands[0];
    const struct choice *choice = find_choice(value);
    if (!choice) {
        report_command_error(
            self, "bad-parameter",
            "set font or lines: the choice is %02Xh, but must be one of the "
            "characters A to F, a to f, L, 3, 4, P, M, 1 and 2, so the command "
            "is ignored%s",
            value, value >= 1 && value <= 4 ? "; send the digit, 31h to 34h, not the number" : "");
    } else if (choice->setting == LINES) {
        vfd_gu7806_select_lines(self, choice->value);
    } else if (choice->setting == PROPORTIONAL) {
        self->graphics.proportional = choice->value;
        self->graphics.on = true;
    } else if (choice->setting == SPACING) {
        self->graphics.spacing = choice->value;
        self->graphics.on = true;
    } else {
        choose_font(self, choice);
    }
}

void vfd_gu7806_set_graphic_cursor(struct gu7806 *self)
{
    int x = self->parser.operands[0], y = self->parser.operands[1];
    self->graphics.on = true;
    if (x < GLASS_WIDTH && y < GLASS_HEIGHT) {
        self->graphics.x = x;
        self->graphics.y = y;
        return;
    }
    report_command_error(self, "bad-parameter",
                         "set graphic cursor: (%d, %d) is off the glass, so the cursor stays; "
                         "x must be 0 to 127 and y 0 to 31",
                         x, y);
}

static int scale_of(const struct graphics *graphics)
{
    return graphics->doubled ? 2 : 1;
}

static struct glyph_extent extent_of(const struct gu7806 *self, uint8_t code)
{
    int width = vfd_font_faces[self->graphics.size].width;
    return self->graphics.proportional ? vfd_glyphs_extent(vfd_gu7806_glyph(self, code), width)
                                       : (struct glyph_extent){0, width};
}

int vfd_gu7806_graphics_advance(const struct gu7806 *self, uint8_t code)
{
    return extent_of(self, code).width * scale_of(&self->graphics) + self->graphics.spacing;
}

static void hint_if_off_glass(struct gu7806 *self, int top)
{
    static const char beyond[] = "the text is off the glass: the graphic cursor has passed the "
                                 "right edge, and does not wrap; move it with the command F0h";
    static const char above[] = "off-glass";
    if (self->graphics.x >= GLASS_WIDTH) {
        vfd_diag_hint(&self->base, "off-glass", self->parser.offset, beyond, "%s", beyond);
    } else if (top < 0) {
        vfd_diag_hint(&self->base, above, self->parser.offset, above,
                      "the text's top is off the glass: it stands above the graphic cursor, which "
                      "is at y = %d, so this font needs a y of %d or more",
                      self->graphics.y, self->graphics.y - top);
    }
}

/* Draws from `top` down to the cursor. Past the glyph's `width` columns, the dots are dark. */
static void draw_columns(struct gu7806 *self, const uint16_t *columns, int width, int advance,
                         int top)
{
    const int left = self->graphics.x, bottom = self->graphics.y, doubled = self->graphics.doubled;
    const int shown = min(advance, GLASS_WIDTH - left);
    uint8_t halves[2][MAX_ADVANCE] = {0}; /* each column's upper and lower byte */
    for (int x = 0; x < width << doubled; x++) {
        halves[0][x] = (uint8_t)(columns[x >> doubled] >> 8);
        halves[1][x] = (uint8_t)columns[x >> doubled];
    }
    for (int x = 0; x < shown; x += 8) {
        for (int y = max(top, 0); y < bottom; y++) {
            int row = (y - top) >> doubled;
            uint8_t dots[8];
            copy_row_of_dots(dots, halves[row >> 3] + x, row & 7);
            copy_bytes(&self->dots[y][left + x], dots, min(shown - x, 8));
        }
    }
}

/* §6.2. */
SELDOM static void report_user_character(struct gu7806 *self, uint8_t code)
{
    static const char key[] = "unsupported-command";
    vfd_diag_report(&self->base,
                    COMMAND_ERROR(self, key, .key = key, .facts = with_fact(0, -1 - code)),
                    "%02Xh is a user character, which draws nothing in graphic mode; draw it as an "
                    "image with F1h, or leave that mode by setting an address",
                    code);
}

/* A character replaces the dots behind it and behind its spacing. */
void vfd_gu7806_graphics_write(struct gu7806 *self, uint8_t code)
{
    struct graphics *graphics = &self->graphics;
    self->duration = lcd_times(self)->graphic_data;
    if (code < FIRST_CHARACTER) {
        report_user_character(self, code);
        return;
    }

    const uint16_t *columns = vfd_gu7806_glyph(self, code)->columns;
    struct glyph_extent extent = extent_of(self, code);
    int scale = scale_of(graphics), advance = vfd_gu7806_graphics_advance(self, code);
    int top = graphics->y - vfd_font_faces[graphics->size].height * scale;
    if (code != ' ')
        hint_if_off_glass(self, top);
    if (graphics->x >= GLASS_WIDTH)
        return;
    draw_columns(self, columns + extent.first, extent.width, advance, top);
    graphics->x += advance;
}
