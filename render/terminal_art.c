#include "render/terminal_art.h"

#include "util/minmax.h"
#include "util/utf8.h"

enum { MAX_MERGED = 64, GLASS_SHADE = 10, BORDER_SHADE = SHADE_COUNT - 1 };

static int divide_up(int dividend, int divisor)
{
    return (dividend + divisor - 1) / divisor;
}

static struct terminal_art art_of(int width, int height, bool braille, int merged)
{
    return (struct terminal_art){divide_up(width, merged * (braille ? 2 : 1)),
                                 divide_up(height, merged * (braille ? 4 : 2)), braille, merged,
                                 false};
}

struct terminal_art terminal_art_fit(int width, int height, int columns, int rows)
{
    struct terminal_art art = art_of(width, height, false, 1);
    for (int merged = 1; merged <= MAX_MERGED && (art.columns > columns || art.rows > rows);
         merged++)
        art = art_of(width, height, true, merged);
    art.border = art.columns + 2 <= columns && art.rows + 2 <= rows;
    art.columns += 2 * art.border;
    art.rows += 2 * art.border;
    return art;
}

static bool cell_is_lit(const struct frame *frame, int merged, int cell_x, int cell_y)
{
    for (int y = cell_y * merged; y < min((cell_y + 1) * merged, frame->height); y++)
        for (int x = cell_x * merged; x < min((cell_x + 1) * merged, frame->width); x++)
            if (frame->dots[y * frame->width + x])
                return true;
    return false;
}

static uint32_t character_at(const struct terminal_art *art, const struct frame *frame, int column,
                             int row)
{
    static const uint32_t half_blocks[] = {' ', 0x2580, 0x2584, 0x2588};
    static const uint8_t braille_bits[4][2] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    if (!art->braille)
        return half_blocks[cell_is_lit(frame, 1, column, 2 * row) +
                           2 * cell_is_lit(frame, 1, column, 2 * row + 1)];
    uint32_t bits = 0;
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 2; x++)
            if (cell_is_lit(frame, art->merged, 2 * column + x, 4 * row + y))
                bits |= braille_bits[y][x];
    return bits ? 0x2800 + bits : ' ';
}

/* xterm's colour cube has the levels 0, 95, 135, 175, 215 and 255. */
static unsigned cube_level(unsigned value)
{
    return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40;
}

enum plane { FOREGROUND = 38, BACKGROUND = 48 };

static void set_colour(enum plane plane, uint32_t rgb, enum terminal_art_colours colours,
                       struct writer *stream)
{
    unsigned red = rgb >> 16;
    unsigned green = rgb >> 8 & 0xFF;
    unsigned blue = rgb & 0xFF;
    if (colours == ART_TRUE_COLOUR)
        writer_printf(stream, "\033[%d;2;%u;%u;%um", plane, red, green, blue);
    else if (colours == ART_256_COLOURS)
        writer_printf(stream, "\033[%d;5;%um", plane,
                      16 + 36 * cube_level(red) + 6 * cube_level(green) + cube_level(blue));
}

static void write_border(const struct terminal_art *art, bool top, struct writer *stream)
{
    writer_puts(stream, top ? "╭" : "╰");
    for (int column = 2; column < art->columns; column++)
        writer_puts(stream, "─");
    writer_puts(stream, top ? "╮" : "╯");
}

static void write_dots(const struct terminal_art *art, const struct frame *frame, int row,
                       struct writer *stream)
{
    for (int column = 0; column < art->columns - 2 * art->border; column++) {
        char bytes[4];
        writer_put(stream, bytes, utf8_encode(character_at(art, frame, column, row), bytes));
    }
}

void terminal_art_write_row(const struct terminal_art *art, const struct frame *frame,
                            const struct style *style, enum terminal_art_colours colours, int row,
                            struct writer *stream)
{
    const char *side = art->border ? "│" : "";
    /* A character has one colour and no glow, as a dot of the flat style has. */
    const struct style flat = {.kind = STYLE_FLAT, .filter = style->filter};
    uint32_t border = style_colour(&flat, BORDER_SHADE);
    set_colour(BACKGROUND, style_colour(&flat, GLASS_SHADE), colours, stream);
    set_colour(FOREGROUND, border, colours, stream);
    if (art->border && (row == 0 || row == art->rows - 1)) {
        write_border(art, row == 0, stream);
    } else {
        writer_puts(stream, side);
        set_colour(FOREGROUND, style_colour(&flat, (int)style_shade(STYLE_FLAT, frame->brightness)),
                   colours, stream);
        write_dots(art, frame, row - art->border, stream);
        set_colour(FOREGROUND, border, colours, stream);
        writer_puts(stream, side);
    }
    if (colours != ART_NO_COLOUR)
        writer_puts(stream, "\033[m");
}
