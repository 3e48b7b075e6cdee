/* Display memory. Whatever is drawn or moved here stays inside the current window. */
#include <string.h>

#include "emu/gu7000/internal.h"

/* What a dot becomes when it is lit in both memory and the new data, or in one alone (§6.10.36). */
static const struct blend_op {
    uint8_t both, old_only, new_only;
} blend_ops[] = {
    [LOGIC_NORMAL] = {0xFF, 0x00, 0xFF},
    [LOGIC_OR] = {0xFF, 0xFF, 0xFF},
    [LOGIC_AND] = {0xFF, 0x00, 0x00},
    [LOGIC_XOR] = {0x00, 0xFF, 0xFF},
};

/* Blends a strip into the row y. Its dots are first shifted down by 8 - `lift`, or up if that is
 * negative. */
static void blend(struct gu7000 *self, int y, const struct strip *strip, int lift)
{
    uint8_t mask = (uint8_t)(strip->mask << lift >> 8);
    if (!mask || y >= current_window(self)->rows)
        return;
    uint8_t *to = window_row(self, current_window(self), y) + strip->x;
    const struct blend_op op = blend_ops[self->settings.logic];
    const struct strip from = *strip;
    int flip = self->settings.reverse ? 0xFF : 0;
    for (int i = 0; i < from.count; i++) {
        int old = to[i], new = (from.columns[i] ^ flip) << lift >> 8;
        int mixed = (old & new &op.both) | (old & ~new &op.old_only) | (~old & new &op.new_only);
        to[i] = (uint8_t)((old & ~mask) | (mixed & mask));
    }
}

void vfd_gu7000_memory_blend(struct gu7000 *self, int x, int y, const uint8_t *columns, int count,
                             uint8_t mask)
{
    struct strip strip = {x, y, columns, count, mask};
    int cut = max(-strip.x, 0);
    strip.count = min(strip.count, current_window(self)->width - strip.x) - cut;
    if (strip.count <= 0)
        return;
    strip.x += cut;
    strip.columns += cut;

    int row = strip.y / 8, drop = strip.y % 8;
    blend(self, row, &strip, 8 - drop);
    if (drop)
        blend(self, row + 1, &strip, 16 - drop);
}

int vfd_gu7000_memory_move_up(struct gu7000 *self, int rows)
{
    const struct window window = *current_window(self);
    const int stride = self->columns;
    uint8_t *row = window_row(self, &window, 0);
    for (int y = 0; y < window.rows; y++, row += stride) {
        if (y + rows < window.rows)
            memcpy(row, row + rows * stride, (size_t)window.width);
        else
            memset(row, 0, (size_t)window.width);
    }
    return window.width * window.rows;
}

int vfd_gu7000_memory_move_left(struct gu7000 *self, int y, int rows, int columns)
{
    const struct window *window = current_window(self);
    size_t gap = (size_t)min(columns, window->width), kept = (size_t)window->width - gap;
    rows = min(rows, window->rows - y);
    for (int i = 0; i < rows; i++) {
        uint8_t *row = window_row(self, window, y + i);
        memmove(row, row + gap, kept);
        memset(row + kept, 0, gap);
    }
    return window->width * rows;
}

const uint8_t *vfd_gu7000_memory_copy(struct gu7000 *self)
{
    return memcpy(self->memory + memory_size(self), self->memory, (size_t)memory_size(self));
}

void vfd_gu7000_ring_read(const struct gu7000 *self, const uint8_t *memory, int origin, int row,
                          uint8_t *to, int count)
{
    const uint8_t *from = memory + (origin + row) % self->rows * self->columns;
    int column = (origin + row) / self->rows % self->columns;
    int before_wrap = min(count, self->columns - column);
    memcpy(to, from + column, (size_t)before_wrap);
    memcpy(to + before_wrap, from, (size_t)(count - before_wrap));
}

void vfd_gu7000_ring_rotate(struct gu7000 *self, int origin)
{
    const uint8_t *copy = vfd_gu7000_memory_copy(self);
    for (int row = 0; row < self->rows; row++)
        vfd_gu7000_ring_read(self, copy, origin, row, self->memory + row * self->columns,
                             self->columns);
}
