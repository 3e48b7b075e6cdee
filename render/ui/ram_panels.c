/* A firmware's byte fields: the 7806's DD RAM, CG RAM and replies. */
#include <string.h>

#include "render/ui/inspector_internal.h"

enum { ROW_BYTES = 20, LINE_BYTES = 40, LINE_ADDRESS = 0x40 };
enum { GLYPH_WIDTH = 5, GLYPH_ROWS = 8, GLYPH_ZOOM = 2, GLYPH_COLUMNS = 7 };

static void draw_bytes(const struct text_grid *grid, int column, int row, const uint8_t *bytes,
                       int count)
{
    for (int i = 0; i < count; i++)
        text_grid_print(grid, column + 3 * i, row, bytes[i] == ' ' ? INK_RULE : INK_GLOW, "%02X",
                        bytes[i]);
}

/* Two lines of 40, at 00h and 40h. Each half of one is a line of the four-line mode. */
static void draw_dd_ram(const struct text_grid *grid, const vfd_field *field)
{
    for (int start = 0; start + ROW_BYTES <= field->number; start += ROW_BYTES) {
        int row = 1 + start / ROW_BYTES;
        text_grid_print(grid, 0, row, INK_FAINT, "%02X",
                        start / LINE_BYTES * LINE_ADDRESS + start % LINE_BYTES);
        draw_bytes(grid, 3, row, field->bytes + start, ROW_BYTES);
    }
}

static void draw_glyph(const struct text_grid *grid, struct rect cell, const uint8_t *rows)
{
    int pitch = GLYPH_ZOOM * grid->unit;
    for (int y = 0; y < GLYPH_ROWS; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            struct rect dot = {cell.x + x * pitch, cell.y + (y + 1) * pitch, pitch - (pitch > 2),
                               pitch - (pitch > 2)};
            canvas_fill(grid->canvas, dot,
                        rows[y] >> (GLYPH_WIDTH - 1 - x) & 1 ? INK_GLOW : INK_RULE);
        }
    }
}

static void draw_cg_ram(const struct text_grid *grid, const vfd_field *field)
{
    for (int code = 0; code < field->number / GLYPH_ROWS; code++) {
        int column = text_grid_print(grid, code * GLYPH_COLUMNS, 1, INK_FAINT, "%02X ", code);
        draw_glyph(grid, text_grid_cells(grid, column, 1, 0, 0), field->bytes + code * GLYPH_ROWS);
    }
}

static void draw_latest(const struct text_grid *grid, const vfd_field *field)
{
    int count = field->number < ROW_BYTES ? (int)field->number : ROW_BYTES;
    if (count)
        draw_bytes(grid, 0, 1, field->bytes + field->number - count, count);
    else
        text_grid_print(grid, 0, 1, INK_FAINT, "none yet");
}

static const struct display {
    const char *key; /* NULL for any other */
    int rows;        /* with the heading */
    void (*draw)(const struct text_grid *grid, const vfd_field *field);
} displays[] = {{"dd_ram", 5, draw_dd_ram}, {"cg_ram", 3, draw_cg_ram}, {NULL, 2, draw_latest}};

static const struct display *display_for(const vfd_field *field)
{
    const struct display *display = displays;
    while (display->key && strcmp(display->key, field->key) != 0)
        display++;
    return display;
}

int small_memories_rows(const struct fields *fields)
{
    int rows = 0;
    for (int i = 0; i < fields->memory_count; i++)
        rows += display_for(&fields->memories[i])->rows;
    return rows;
}

void small_memories_draw(const struct text_grid *grid, const struct fields *fields)
{
    for (int i = 0, row = 0; i < fields->memory_count; i++) {
        const vfd_field *field = &fields->memories[i];
        const struct display *display = display_for(field);
        struct text_grid part = text_grid_part(grid, 0, row, SMALL_MEMORY_COLUMNS, display->rows);
        text_grid_heading(&part, field->key);
        display->draw(&part, field);
        row += display->rows;
    }
}
