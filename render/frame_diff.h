/* Where the glass differs from a picture. */
#ifndef RENDER_FRAME_DIFF_H
#define RENDER_FRAME_DIFF_H

#include <stdio.h>

#include "render/frame.h"

struct difference {
    const struct frame *glass, *expected;
    bool same_size;
    int count;                    /* of dots that differ */
    int left, top, right, bottom; /* around them, inclusive */
};

struct difference difference_between(const struct frame *glass, const struct frame *expected);
bool difference_is_none(const struct difference *difference);

/* Says what differs and draws that part of the glass. `name` is the picture's. */
void difference_print(const struct difference *difference, const char *name, FILE *out);

#endif
