/* How the glass is pictured: the style, the colour filter in front of it, and the size. */
#ifndef RENDER_STYLE_H
#define RENDER_STYLE_H

#include <stdint.h>

#include "util/error.h"

/* As users write them. The first of each is the default. */
#define STYLE_KIND_NAMES "tube", "flat"
#define STYLE_FILTER_NAMES "none", "green", "blue", "amber", "red", "white"

enum style_kind { STYLE_TUBE, STYLE_FLAT };
enum { STYLE_MAX_SCALE = 32 };

/* All zeros is the default. */
struct style {
    enum style_kind kind;
    int filter;
    int scale; /* pixels from one column of dots to the next; 0 lets the painter choose */
};

/* A name may be NULL. The error lists the choices. */
bool style_choose(const char *kind, const char *filter, int scale, struct style *style,
                  struct error *error);

/* Changes to the next filter, or from the last to the first. */
void style_next_filter(struct style *style);

/* Pictures are made of 256 shades. The first ones are light from the tube, in steps that look
 * even, from black through 100 % to 200 %. The rest are the greys of the bezel. */
enum { SHADE_FULL = 163, SHADE_BRIGHTEST = 223, SHADE_BEZEL = 224, SHADE_COUNT = 256 };

/* The shade of a dot that is lit at this percentage. */
double style_shade(double brightness);

/* As 0xRRGGBB. */
uint32_t style_colour(const struct style *style, int shade);

#endif
