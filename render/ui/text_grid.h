/* A part of a canvas divided into cells, for text in the module's own 5x7 glyphs. */
#ifndef RENDER_UI_TEXT_GRID_H
#define RENDER_UI_TEXT_GRID_H

#include "render/canvas.h"

enum { CELL_WIDTH = 6, CELL_HEIGHT = 10 }; /* in dots of a glyph */

enum ui_colour {
    COLOUR_PANEL = 0x101315,
    COLOUR_INSET = 0x070A0B,
    COLOUR_RULE = 0x2A3236,
    COLOUR_FAINT = 0x71828A,
    COLOUR_TEXT = 0xCAD6DA,
    COLOUR_LIT = 0x56E6C8,
    COLOUR_LIT_HIDDEN = 0x27806F,
    COLOUR_MISTAKE = 0xFF6B5E,
    COLOUR_HINT = 0xF2C14E,
    COLOUR_WINDOW = 0x6FA8FF,
    COLOUR_WHITE = 0xFFFFFF,
};

struct ui_font {
    size_t count;
    vfd_glyph glyphs[];
};

/* For free(), or NULL if memory has run out. */
struct ui_font *ui_font_of(const vfd *module);

struct text_grid {
    struct canvas *canvas;
    const struct ui_font *font;
    int unit; /* pixels to a dot of a glyph */
    struct rect area;
};

int text_grid_columns(const struct text_grid *grid);
int text_grid_rows(const struct text_grid *grid);

/* The pixels of some cells, and the same as a grid of its own. */
struct rect text_grid_cells(const struct text_grid *grid, int column, int row, int columns,
                            int rows);
struct text_grid text_grid_part(const struct text_grid *grid, int column, int row, int columns,
                                int rows);

/* Writes UTF-8 on one row, as far as the grid's edge. Returns the column after it. */
__attribute__((format(printf, 5, 6))) int text_grid_print(const struct text_grid *grid, int column,
                                                          int row, enum ui_colour colour,
                                                          const char *format, ...);

/* A title on the first row, with a rule to the edge. */
void text_grid_heading(const struct text_grid *grid, const char *title);

/* How many bytes of the text to put on a row of this many cells, breaking between words. */
int text_grid_wrap(const char *text, int columns);

#endif
