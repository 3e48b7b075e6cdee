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

struct lettering *lettering_of(const vfd *module)
{
    size_t total = vfd_get_glyphs(module, NULL, 0);
    struct lettering *lettering = calloc(1, sizeof *lettering + total * sizeof(vfd_glyph));
    if (!lettering)
        return NULL;
    vfd_get_glyphs(module, lettering->glyphs, total);
    for (size_t i = 0; i < total; i++)
        if (lettering->glyphs[i].width == 5 && lettering->glyphs[i].height == 7)
            lettering->glyphs[lettering->count++] = lettering->glyphs[i];
    qsort(lettering->glyphs, lettering->count, sizeof(vfd_glyph), compare_glyphs);
    return lettering;
}

static const vfd_glyph *find_glyph(const struct lettering *lettering, uint32_t character)
{
    vfd_glyph key = {.character = character};
    return bsearch(&key, lettering->glyphs, lettering->count, sizeof key, compare_glyphs);
}

int sheet_columns(const struct sheet *sheet)
{
    return sheet->area.width / (CELL_WIDTH * sheet->unit);
}

int sheet_rows(const struct sheet *sheet)
{
    return sheet->area.height / (CELL_HEIGHT * sheet->unit);
}

struct rect sheet_cells(const struct sheet *sheet, int column, int row, int columns, int rows)
{
    int width = CELL_WIDTH * sheet->unit;
    int height = CELL_HEIGHT * sheet->unit;
    return (struct rect){sheet->area.x + column * width, sheet->area.y + row * height,
                         columns * width, rows * height};
}

struct sheet sheet_part(const struct sheet *sheet, int column, int row, int columns, int rows)
{
    struct sheet part = *sheet;
    part.area = rect_overlap(sheet->area, sheet_cells(sheet, column, row, columns, rows));
    return part;
}

static void draw_character(const struct sheet *sheet, int column, int row, enum ink ink,
                           uint32_t character)
{
    const vfd_glyph *glyph = find_glyph(sheet->lettering, character < ' ' ? ' ' : character);
    if (!glyph)
        glyph = find_glyph(sheet->lettering, '?');
    if (!glyph || column < 0 || column >= sheet_columns(sheet) || row < 0 ||
        row >= sheet_rows(sheet))
        return;

    struct rect cell = sheet_cells(sheet, column, row, 1, 1);
    int unit = sheet->unit;
    for (int x = 0; x < glyph->width; x++)
        for (int y = 0; y < glyph->height; y++)
            if (glyph->columns[x] >> (15 - y) & 1)
                canvas_fill(sheet->canvas,
                            (struct rect){cell.x + x * unit, cell.y + (y + 1) * unit, unit, unit},
                            ink);
}

int sheet_print(const struct sheet *sheet, int column, int row, enum ink ink, const char *format,
                ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    for (size_t at = 0, end = strlen(text); at < end; column++) {
        uint32_t character = 0;
        size_t length = utf8_decode(text + at, end - at, &character);
        draw_character(sheet, column, row, ink, length ? character : '?');
        at += length ? length : 1;
    }
    return column;
}

void sheet_heading(const struct sheet *sheet, const char *title)
{
    int column = 0;
    for (; title[column]; column++) {
        int letter = title[column] == '_' ? ' ' : toupper((unsigned char)title[column]);
        draw_character(sheet, column, 0, INK_FAINT, (uint32_t)letter);
    }
    struct rect rule = sheet_cells(sheet, column + 1, 0, sheet_columns(sheet) - column - 1, 1);
    rule.y += 4 * sheet->unit;
    rule.height = (sheet->unit + 1) / 2;
    canvas_fill(sheet->canvas, rule, INK_RULE);
}

int text_that_fits(const char *text, int columns)
{
    int word_end = 0;
    int length = 0;
    for (int used = 0; text[length] && text[length] != '\n'; length++) {
        if (text[length] == ' ')
            word_end = length;
        bool continues = ((unsigned char)text[length] & 0xC0) == 0x80;
        if (!continues && ++used > larger(columns, 1))
            return word_end ? word_end + 1 : length;
    }
    return length + (text[length] == '\n');
}
