/* A part of a canvas divided into cells, for text in the 7806's 7x15 face. */
#ifndef RENDER_UI_TEXT_GRID_H
#define RENDER_UI_TEXT_GRID_H

#include "render/canvas.h"

/* In dots of a glyph. Capitals and digits end at the baseline, and descenders go below it. */
enum { FACE_WIDTH = 7, FACE_HEIGHT = 15, FACE_BASELINE = 13 };
enum { CELL_WIDTH = 9, CELL_HEIGHT = 18, CELL_TOP = 2 /* above the glyph */ };

enum ui_colour {
    COLOUR_PANEL = 0x101315,
    COLOUR_INSET = 0x070A0B,
    COLOUR_RULE = 0x2A3236,
    COLOUR_FAINT = 0x8DA0A9,
    COLOUR_TEXT = 0xE4EDF0,
    COLOUR_LIT = 0x56E6C8,
    COLOUR_LIT_HIDDEN = 0x27806F,
    COLOUR_MISTAKE = 0xFF8072,
    COLOUR_HINT = 0xF2C14E,
    COLOUR_WINDOW = 0x6FA8FF,
    COLOUR_WHITE = 0xFFFFFF,
};

struct ui_font {
    size_t count;
    vfd_glyph glyphs[];
};

/* Every character that a module can show. For free(), or NULL if memory has run out. */
struct ui_font *ui_font_new(void);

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

/* A band across some cells of a row, this many dots high and level with the capitals' middle. */
struct rect text_grid_band(const struct text_grid *grid, int column, int row, int columns,
                           int height);

/* Writes UTF-8 on one row, as far as the grid's edge. Returns the column after it. */
__attribute__((format(printf, 5, 6))) int text_grid_print(const struct text_grid *grid, int column,
                                                          int row, enum ui_colour colour,
                                                          const char *format, ...);

/* A title on the first row, with a rule to the edge. */
void text_grid_heading(const struct text_grid *grid, const char *title);

/* The part below a heading, less a column for its scroll bar. The bar is drawn if a list of so many
 * `rows` does not fit, and `top` is the first of them that shows. */
struct text_grid text_grid_list(const struct text_grid *grid);
void text_grid_scroll_bar(const struct text_grid *list, int top, int rows);

/* How many cells the first `length` bytes of the text take. */
int text_grid_measure(const char *text, size_t length);

/* How many bytes of the text to put on a row of this many cells, breaking between words. */
int text_grid_wrap(const char *text, int columns);

#endif
