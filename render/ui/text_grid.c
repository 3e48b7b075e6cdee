#include "render/ui/text_grid.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"
#include "util/utf8.h"

static int compare_glyphs(const void *a, const void *b)
{
    return (int)((const vfd_glyph *)a)->character - (int)((const vfd_glyph *)b)->character;
}

struct ui_font *ui_font_of(const vfd *module)
{
    size_t total = vfd_get_glyphs(module, NULL, 0);
    struct ui_font *font = calloc(1, sizeof *font + total * sizeof(vfd_glyph));
    if (!font)
        return NULL;
    vfd_get_glyphs(module, font->glyphs, total);
    for (size_t i = 0; i < total; i++)
        if (font->glyphs[i].width == 5 && font->glyphs[i].height == 7)
            font->glyphs[font->count++] = font->glyphs[i];
    qsort(font->glyphs, font->count, sizeof(vfd_glyph), compare_glyphs);
    return font;
}

static const vfd_glyph *find_glyph(const struct ui_font *font, uint32_t character)
{
    vfd_glyph key = {.character = character};
    return bsearch(&key, font->glyphs, font->count, sizeof key, compare_glyphs);
}

int text_grid_columns(const struct text_grid *grid)
{
    return grid->area.width / (CELL_WIDTH * grid->unit);
}

int text_grid_rows(const struct text_grid *grid)
{
    return grid->area.height / (CELL_HEIGHT * grid->unit);
}

struct rect text_grid_cells(const struct text_grid *grid, int column, int row, int columns,
                            int rows)
{
    int width = CELL_WIDTH * grid->unit;
    int height = CELL_HEIGHT * grid->unit;
    return (struct rect){grid->area.x + column * width, grid->area.y + row * height,
                         columns * width, rows * height};
}

struct text_grid text_grid_part(const struct text_grid *grid, int column, int row, int columns,
                                int rows)
{
    struct text_grid part = *grid;
    part.area = rect_overlap(grid->area, text_grid_cells(grid, column, row, columns, rows));
    return part;
}

static void draw_character(const struct text_grid *grid, int column, int row, enum ui_colour colour,
                           uint32_t character)
{
    const vfd_glyph *glyph = find_glyph(grid->font, character < ' ' ? ' ' : character);
    if (!glyph)
        glyph = find_glyph(grid->font, '?');
    if (!glyph || column < 0 || column >= text_grid_columns(grid) || row < 0 ||
        row >= text_grid_rows(grid))
        return;

    struct rect cell = text_grid_cells(grid, column, row, 1, 1);
    int unit = grid->unit;
    for (int x = 0; x < glyph->width; x++)
        for (int y = 0; y < glyph->height; y++)
            if (glyph->columns[x] >> (15 - y) & 1)
                canvas_fill(grid->canvas,
                            (struct rect){cell.x + x * unit, cell.y + (y + 1) * unit, unit, unit},
                            colour);
}

int text_grid_print(const struct text_grid *grid, int column, int row, enum ui_colour colour,
                    const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    for (size_t at = 0, end = strlen(text); at < end; column++) {
        uint32_t character = 0;
        size_t length = utf8_decode(text + at, end - at, &character);
        draw_character(grid, column, row, colour, length ? character : '?');
        at += length ? length : 1;
    }
    return column;
}

void text_grid_heading(const struct text_grid *grid, const char *title)
{
    int column = 0;
    for (; title[column]; column++) {
        int letter = title[column] == '_' ? ' ' : toupper((unsigned char)title[column]);
        draw_character(grid, column, 0, COLOUR_FAINT, (uint32_t)letter);
    }
    struct rect rule =
        text_grid_cells(grid, column + 1, 0, text_grid_columns(grid) - column - 1, 1);
    rule.y += 4 * grid->unit;
    rule.height = (grid->unit + 1) / 2;
    canvas_fill(grid->canvas, rule, COLOUR_RULE);
}

int text_grid_wrap(const char *text, int columns)
{
    int word_end = 0;
    int length = 0;
    for (int used = 0; text[length] && text[length] != '\n'; length++) {
        if (text[length] == ' ')
            word_end = length;
        bool continues = ((unsigned char)text[length] & 0xC0) == 0x80;
        if (!continues && ++used > max(columns, 1))
            return word_end ? word_end + 1 : length;
    }
    return length + (text[length] == '\n');
}
