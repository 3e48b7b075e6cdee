/* How the glass is pictured: the style, the colour filter in front of it, and the size. */
#ifndef RENDER_STYLE_H
#define RENDER_STYLE_H

#include <stdint.h>

#include "util/error.h"

enum look_style { LOOK_TUBE, LOOK_FLAT };
enum { LOOK_MAX_SCALE = 32 };

/* All zeros is the default. */
struct look {
    enum look_style style;
    int filter;
    int scale; /* pixels from one column of dots to the next; 0 leaves it to whoever draws */
};

/* A name may be NULL. The failure lists the choices. */
bool look_choose(const char *style, const char *filter, int scale, struct look *look,
                 struct failure *failure);

/* Changes to the next filter, or from the last to the first. */
void look_next_filter(struct look *look);

/* Pictures are made of 256 shades. The first ones are light from the tube, in steps that look
 * even, from black through 100 % to 200 %. The rest are the greys of the bezel. */
enum { SHADE_FULL = 163, SHADE_BRIGHTEST = 223, SHADE_BEZEL = 224, SHADE_COUNT = 256 };

/* The shade of a dot that is lit at this percentage. */
double look_shade(double brightness);

/* As 0xRRGGBB. */
uint32_t look_colour(const struct look *look, int shade);

#endif
