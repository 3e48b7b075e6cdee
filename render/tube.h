/* The parts of a picture of the tube that never change: where the dots lie, and the bezel, end
 * plates and filament. The pitch is a whole number of pixels each way, so every dot is drawn alike.
 */
#ifndef RENDER_TUBE_H
#define RENDER_TUBE_H

#include "render/rect.h"
#include "render/style.h"
#include "vfdemu.h"

/* One direction of the dot matrix, in pixels. */
struct tube_axis {
    int count; /* of dots */
    int start; /* of the first dot's cell */
    int pitch;
    double size;   /* of a dot */
    double centre; /* of a dot, from the start of its cell */
};

struct tube_layout {
    int width, height;
    double unit;       /* of the margins and the metal parts, in pixels */
    struct rect glass; /* where light falls: the dots, and the dark space around them */
    struct tube_axis x, y;
};

struct tube_layout tube_layout_of(const vfd_info *info, enum style_kind kind, int scale);

/* The largest scale at which the whole picture fits, but at least 1. */
int tube_scale_within(const vfd_info *info, enum style_kind kind, int width, int height);

/* The pixel at the middle of a dot. */
int tube_axis_pixel(const struct tube_axis *axis, int dot);

/* Fills a picture of the layout's size. Within the glass it uses no shade from SHADE_METAL on. */
void tube_paint_background(const struct tube_layout *layout, enum style_kind kind, uint8_t *shades);

/* The shade at the picture's edge, with which a window fills the space around it. */
int tube_edge_shade(enum style_kind kind);

#endif
