#include "render/ui/text_grid.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"
#include "util/utf8.h"

/* ---- The font ---- */

static int compare_glyphs(const void *a, const void *b)
{
    return (int)((const vfd_glyph *)a)->character - (int)((const vfd_glyph *)b)->character;
}

static const vfd_glyph *find_glyph(const struct ui_font *font, uint32_t character)
{
    vfd_glyph key = {.character = character};
    return bsearch(&key, font->glyphs, font->count, sizeof key, compare_glyphs);
}

/* Box drawing and blocks take the face's whole height, and all else stands on the baseline. */
static vfd_glyph stretched(const vfd_glyph *small)
{
    bool is_shape =
        (small->character >= 0x2500 && small->character <= 0x259F) || small->character >= 0x1FB00;
    int height = is_shape ? FACE_HEIGHT : FACE_BASELINE;
    vfd_glyph glyph = {.character = small->character, .width = FACE_WIDTH, .height = FACE_HEIGHT};
    for (int x = 0; x < FACE_WIDTH; x++) {
        uint16_t column = small->columns[(2 * x + 1) * small->width / (2 * FACE_WIDTH)];
        for (int y = 0; y < height; y++)
            if (column & 0x8000 >> ((2 * y + 1) * small->height / (2 * height)))
                glyph.columns[x] |= (uint16_t)(0x8000 >> y);
    }
    return glyph;
}

/* Adds the characters of one face that the font does not have yet. */
static void add_face(struct ui_font *font, const vfd_glyph *glyphs, size_t count, int width,
                     int height)
{
    size_t end = font->count;
    for (const vfd_glyph *glyph = glyphs; glyph < glyphs + count; glyph++)
        if (glyph->width == width && glyph->height == height && !find_glyph(font, glyph->character))
            font->glyphs[end++] = height == FACE_HEIGHT ? *glyph : stretched(glyph);
    font->count = end;
    qsort(font->glyphs, font->count, sizeof(vfd_glyph), compare_glyphs);
}

/* The glyphs come from a module of its own, so neither the user's model nor --font matters. */
struct ui_font *ui_font_new(void)
{
    vfd *module = vfd_create(&(vfd_config){.model = "gu128x32f-7806a"}, NULL);
    if (!module)
        return NULL;
    size_t count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *glyphs = calloc(count, sizeof *glyphs);
    struct ui_font *font = glyphs ? calloc(1, sizeof *font + count * sizeof *glyphs) : NULL;
    if (font) {
        vfd_get_glyphs(module, glyphs, count);
        add_face(font, glyphs, count, FACE_WIDTH, FACE_HEIGHT);
        add_face(font, glyphs, count, 5, 7);
    }
    free(glyphs);
    vfd_destroy(module);
    return font;
}

/* ---- Cells ---- */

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

struct rect text_grid_band(const struct text_grid *grid, int column, int row, int columns,
                           int height)
{
    struct rect band = text_grid_cells(grid, column, row, columns, 1);
    band.y += (CELL_TOP + (FACE_BASELINE - height) / 2) * grid->unit;
    band.height = height * grid->unit;
    return band;
}

/* ---- Text ---- */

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
    cell.y += CELL_TOP * unit;
    for (int x = 0; x < glyph->width; x++)
        for (int y = 0; y < glyph->height; y++)
            if (glyph->columns[x] >> (15 - y) & 1)
                canvas_fill(grid->canvas,
                            (struct rect){cell.x + x * unit, cell.y + y * unit, unit, unit},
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
    int rest = text_grid_columns(grid) - column - 1;
    canvas_fill(grid->canvas, text_grid_band(grid, column + 1, 0, rest, 1), COLOUR_RULE);
}

struct text_grid text_grid_list(const struct text_grid *grid)
{
    return text_grid_part(grid, 0, 1, text_grid_columns(grid) - 1, text_grid_rows(grid) - 1);
}

void text_grid_scroll_bar(const struct text_grid *list, int top, int rows)
{
    int shown = text_grid_rows(list);
    if (rows <= shown)
        return;
    struct rect bar = text_grid_cells(list, text_grid_columns(list), 0, 1, shown);
    bar = rect_grown(bar, -3 * list->unit, 0);
    canvas_fill(list->canvas, bar, COLOUR_RULE);
    bar.y += bar.height * top / rows;
    bar.height = max(bar.height * shown / rows, bar.width);
    canvas_fill(list->canvas, bar, COLOUR_FAINT);
}

static bool begins_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

int text_grid_measure(const char *text, size_t length)
{
    int cells = 0;
    for (size_t i = 0; i < length; i++)
        cells += begins_character(text[i]);
    return cells;
}

int text_grid_wrap(const char *text, int columns)
{
    int word_end = 0;
    int length = 0;
    for (int used = 0; text[length] && text[length] != '\n'; length++) {
        if (text[length] == ' ')
            word_end = length;
        if (begins_character(text[length]) && ++used > max(columns, 1))
            return word_end ? word_end + 1 : length;
    }
    return length + (text[length] == '\n');
}
