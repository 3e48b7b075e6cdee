/* Points and rectangles, in pixels. */
#ifndef RENDER_RECT_H
#define RENDER_RECT_H

#include <stdbool.h>

#include "util/minmax.h"

struct point {
    int x, y;
};

struct rect {
    int x, y, width, height;
};

static inline struct rect rect_grown(struct rect rect, int x, int y)
{
    return (struct rect){rect.x - x, rect.y - y, rect.width + 2 * x, rect.height + 2 * y};
}

/* All zeros if they do not meet. */
static inline struct rect rect_overlap(struct rect a, struct rect b)
{
    int x = max(a.x, b.x);
    int y = max(a.y, b.y);
    int width = min(a.x + a.width, b.x + b.width) - x;
    int height = min(a.y + a.height, b.y + b.height) - y;
    return width > 0 && height > 0 ? (struct rect){x, y, width, height} : (struct rect){0};
}

static inline bool rect_contains(struct rect rect, int x, int y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

#endif
