#include "render/bezel.h"

#include <math.h>
#include <string.h>

enum { FACE = 10, FLAT_GLASS = 6, WIRE_COUNT = 5 };

int bezel_edge(enum style_kind kind)
{
    return kind == STYLE_TUBE ? SHADE_BEZEL + FACE : FLAT_GLASS;
}

static double ramp(double value)
{
    return fmax(0, fmin(value, 1));
}

/* A matt face, with a chamfer down to the glass that is lit from above. */
static double bezel_grey(const struct layout *layout, int x, int y)
{
    const struct rect *glass = &layout->glass;
    double out_x = fmax(fabs(x + 0.5 - layout->width / 2.0) - glass->width / 2.0, 0);
    double out_y = fmax(fabs(y + 0.5 - layout->height / 2.0) - glass->height / 2.0, 0);
    double distance = hypot(out_x, out_y);
    double chamfer = glass->x * 0.36;
    double upward = (y < glass->y ? -out_y : out_y) / distance;

    double slope = 7 + 4.5 * upward + 6 * ramp(upward);
    double crest = ramp(1.2 - fabs(distance - chamfer)) * (7 + 5 * upward);
    double seam = ramp(distance - 0.5);
    return seam * (slope + (FACE - slope) * ramp(distance - chamfer + 0.5) + crest);
}

/* Dark, in the bezel's shadow at its edges, with the sheen of a lamp across one corner. */
static double glass_shade(const struct layout *layout, int x, int y)
{
    const struct rect *glass = &layout->glass;
    double across = (double)(x - glass->x) / glass->width;
    double down = (double)(y - glass->y) / glass->height;
    double edge =
        fmin(fmin(across, 1 - across) * glass->width, fmin(down * 0.6, 1 - down) * glass->height);
    double sheen = ramp((0.36 - across - 0.16 * down) * 60) * (1 - down) * 5;
    return (9 - 2 * down + sheen) * (0.3 + 0.7 * ramp(edge / glass->x));
}

static void lighten(const struct layout *layout, uint8_t *shades, struct rect rect, int amount)
{
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            shades[y * layout->width + x] += (uint8_t)amount;
}

/* The wires run between rows, where they hide no dot, to an anchor at each end of the tube. */
static void paint_filament(const struct layout *layout, uint8_t *shades)
{
    const struct axis *rows = &layout->y;
    int margin = layout->x.start - layout->glass.x;
    int left = layout->glass.x + margin * 2 / 5;
    int right = layout->width - left;
    int anchor = margin / 6;

    for (int side = 0; side < 2; side++) {
        struct rect post = {side ? right : left - anchor, rows->start, anchor,
                            rows->count * rows->pitch};
        lighten(layout, shades, post, 7);
    }
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        int row = rows->count * (2 * wire + 1) / (2 * WIRE_COUNT);
        int y = rows->start + (row + 1) * rows->pitch - 1;
        struct rect spring = rect_grown((struct rect){left - anchor, y, anchor, 1}, 0, anchor / 4);
        lighten(layout, shades, (struct rect){left, y, right - left, 1}, 8);
        lighten(layout, shades, spring, 8);
        spring.x = right;
        lighten(layout, shades, spring, 8);
    }
}

void bezel_paint(const struct layout *layout, enum style_kind kind, uint8_t *shades)
{
    if (kind == STYLE_FLAT) {
        memset(shades, FLAT_GLASS, (size_t)layout->width * (size_t)layout->height);
        return;
    }
    for (int y = 0; y < layout->height; y++) {
        for (int x = 0; x < layout->width; x++) {
            double shade = rect_contains(layout->glass, x, y)
                               ? glass_shade(layout, x, y)
                               : SHADE_BEZEL + bezel_grey(layout, x, y);
            shades[y * layout->width + x] = (uint8_t)(shade + 0.5);
        }
    }
    if (layout->x.pitch >= 4)
        paint_filament(layout, shades);
}
