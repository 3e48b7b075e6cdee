/* Where things lie in a picture of the tube. The pitch is a whole number of pixels each way, so
 * every dot is drawn alike. */
#ifndef RENDER_LAYOUT_H
#define RENDER_LAYOUT_H

#include "render/rect.h"
#include "render/style.h"
#include "vfdemu.h"

/* One direction of the dot matrix, in pixels. */
struct axis {
    int count; /* of dots */
    int start; /* of the first dot's cell */
    int pitch;
    double size;   /* of a dot */
    double centre; /* of a dot, from the start of its cell */
};

struct layout {
    int width, height;
    struct rect glass; /* what the bezel leaves open */
    struct axis x, y;
};

struct layout layout_of(const vfd_info *info, enum style_kind kind, int scale);

/* The scale at which the dots come nearest to this width in pixels. */
int layout_scale_for(const vfd_info *info, int width);

/* The largest scale at which the whole picture fits, but at least 1. */
int layout_scale_within(const vfd_info *info, enum style_kind kind, int width, int height);

/* The pixel at the middle of a dot. */
int axis_pixel(const struct axis *axis, int dot);

#endif
