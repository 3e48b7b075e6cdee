/* Display memory. Whatever is drawn or moved here stays inside the current window. */
#ifndef EMU_GU7000_MEMORY_H
#define EMU_GU7000_MEMORY_H

#include <string.h>

#include "emu/gu7000/gu7000.h"

/* Columns of up to 8 dots, side by side. x and y are in dots from the window's corner. */
struct strip {
    int x, y;
    const uint8_t *columns;
    int count;
    uint8_t mask; /* the dots of each column that take part */
};

/* The mask for the top `height` dots; all 8 if there are more. */
static inline uint8_t top_dots(int height)
{
    return (uint8_t)(0xFF00 >> min(height, 8));
}

static inline int memory_size(const struct gu7000 *self)
{
    return self->columns * self->rows;
}

static inline uint8_t *window_row(struct gu7000 *self, int y)
{
    const struct window *window = current_window(self);
    return self->memory + (window->top + y) * self->columns + window->left;
}

void memory_blend(struct gu7000 *self, struct strip strip);

/* Applies reverse, then the write logic. Most strips need neither, and are whole bytes that fit. */
static inline void memory_paint(struct gu7000 *self, struct strip strip)
{
    const struct window *window = current_window(self);
    bool fits =
        strip.x >= 0 && strip.x + strip.count <= window->width && strip.y < window->rows * 8;
    if (fits && strip.mask == 0xFF && strip.y % 8 == 0 && !self->set.reverse &&
        self->set.logic == LOGIC_NORMAL)
        memcpy(window_row(self, strip.y / 8) + strip.x, strip.columns, (size_t)strip.count);
    else
        memory_blend(self, strip);
}

/* Each returns how many bytes it has touched. */
int memory_clear(struct gu7000 *self);
int memory_move_up(struct gu7000 *self, int rows);
int memory_move_left(struct gu7000 *self, int y, int rows, int columns);

/* Makes a copy of all memory, which lasts until the next. */
const uint8_t *memory_copy(struct gu7000 *self);

/* Memory is also one ring of bytes, column after column (§6.10.23). This reads the start of a row
 * as it is seen from the ring's byte `origin`. */
void ring_read(const struct gu7000 *self, const uint8_t *memory, int origin, int row, uint8_t *to,
               int count);

/* Moves all of memory, so that the byte `origin` comes first. */
void ring_turn(struct gu7000 *self, int origin);

#endif
