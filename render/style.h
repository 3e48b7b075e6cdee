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

/* Pictures are made of 256 shades. The first ones are light, in steps that look even, up to a dot
 * at 100 % and at 200 %. The rest are the greys of the bezel and the metal parts.
 *
 * In the tube style, faint light looks different on grey parts and on the dark glass around them.
 * From SHADE_WIRE to SHADE_GLOW are the grey parts; the shades below are the glass, from black to
 * the same glow, in steps twice as large. */
enum {
    SHADE_WIRE = 34,
    SHADE_PHOSPHOR = 40,
    SHADE_GLOW = 2 * SHADE_WIRE,
    SHADE_FULL = 163,
    SHADE_BRIGHTEST = 223,
    SHADE_METAL = 224,
    SHADE_COUNT = 256
};

/* The shade of a dot that is lit at this percentage. */
double style_shade(enum style_kind kind, double brightness);

/* As 0xRRGGBB. */
uint32_t style_colour(const struct style *style, int shade);

#endif
