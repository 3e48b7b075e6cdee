/* A frame in block or Braille characters, at the highest resolution that fits the terminal. */
#ifndef RENDER_TERMINAL_ART_H
#define RENDER_TERMINAL_ART_H

#include "render/frame.h"
#include "render/style.h"
#include "util/writer.h"

enum terminal_art_colours { ART_NO_COLOUR, ART_256_COLOURS, ART_TRUE_COLOUR };

struct terminal_art {
    int columns, rows; /* of characters, the border included */
    bool braille;      /* 2x4 cells to a character, not the 1x2 of half blocks */
    int merged;        /* dots to a cell each way; a cell is lit if any of its dots is */
    bool border;
};

/* The finest that fits, or the coarsest there is. */
struct terminal_art terminal_art_fit(int width, int height, int columns, int rows);

/* Writes one row, with no newline, and leaves the colours as the terminal's own. */
void terminal_art_write_row(const struct terminal_art *art, const struct frame *frame,
                            const struct style *style, enum terminal_art_colours colours, int row,
                            struct writer *stream);

#endif
