/* A rectangle of pixels. */
#ifndef RENDER_RECT_H
#define RENDER_RECT_H

#include <stdbool.h>

struct rect {
    int x, y, width, height;
};

static inline struct rect rect_grown(struct rect rect, int x, int y)
{
    return (struct rect){rect.x - x, rect.y - y, rect.width + 2 * x, rect.height + 2 * y};
}

static inline bool rect_contains(struct rect rect, int x, int y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

#endif
