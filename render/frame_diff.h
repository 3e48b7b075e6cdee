/* Where the glass differs from a picture. */
#ifndef RENDER_FRAME_DIFF_H
#define RENDER_FRAME_DIFF_H

#include "render/frame.h"
#include "util/writer.h"

struct frame_diff {
    const struct frame *glass, *expected;
    bool same_size;
    int count;                    /* of dots that differ */
    int left, top, right, bottom; /* around them, inclusive */
};

struct frame_diff frame_diff_between(const struct frame *glass, const struct frame *expected);
bool frame_diff_is_none(const struct frame_diff *diff);

/* Says what differs and draws that part of the glass. `name` is the picture's. */
void frame_diff_print(const struct frame_diff *diff, const char *name, struct writer *out);

#endif
