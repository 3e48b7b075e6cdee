/* A frame in block or Braille characters, as finely as a terminal's size allows. */
#ifndef RENDER_TERMINAL_ART_H
#define RENDER_TERMINAL_ART_H

#include "render/frame.h"
#include "render/style.h"
#include "util/writer.h"

enum art_colours { ART_NO_COLOUR, ART_256_COLOURS, ART_TRUE_COLOUR };

struct art {
    int columns, rows; /* of characters, the border included */
    bool braille;      /* 2x4 spots to a character, not the 1x2 of half blocks */
    int merged;        /* dots to a spot each way; it is lit if any of them is */
    bool border;
};

/* The finest that fits, or the coarsest there is. */
struct art art_to_fit(int width, int height, int columns, int rows);

/* Writes one row, with no newline, and leaves the colours as the terminal's own. */
void art_write_row(const struct art *art, const struct frame *frame, const struct style *style,
                   enum art_colours colours, int row, struct writer *stream);

#endif
