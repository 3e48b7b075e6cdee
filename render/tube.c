#include "render/tube.h"

#include <math.h>
#include <stdlib.h>

static double clamp(double value, double low, double high)
{
    return fmax(low, fmin(value, high));
}

/* ---- Layout ---- */

/* In units, from the dots outwards. The end plates are only at the left and right. */
#define GLASS_MARGIN 3.5
#define PLATE_WIDTH 9.0
#define BEZEL_WIDTH 4.0

/* A dot is aligned to whole pixels, and is kept small enough to leave a visible gap. */
static struct tube_axis axis_of(int count, int pitch, double fill, enum style_kind kind)
{
    double size = clamp(pitch * fill, 1, fmax(pitch - 0.8, 1));
    double whole = round(size);
    return (struct tube_axis){
        .count = count,
        .pitch = pitch,
        .size = kind == STYLE_FLAT ? whole : size,
        .centre = floor((pitch - whole) / 2) + whole / 2,
    };
}

struct tube_layout tube_layout_of(const vfd_info *info, enum style_kind kind, int scale)
{
    double shape = clamp((double)info->pitch_y_um / info->pitch_x_um, 0.25, 4);
    int pitch_y = scale == 1 ? 1 : (int)lround(scale * shape);
    struct tube_layout layout = {
        .x = axis_of(info->width, scale, (double)info->dot_width_um / info->pitch_x_um, kind),
        .y = axis_of(info->height, pitch_y, (double)info->dot_height_um / info->pitch_y_um, kind),
    };

    /* Margins grow with the tube, so that a fine one does not look cramped. */
    layout.unit = scale * fmax(info->width / 140.0, 0.8);
    double unit = kind == STYLE_TUBE ? layout.unit : 0;
    int margin = kind == STYLE_TUBE ? (int)lround(GLASS_MARGIN * unit) : scale == 1 ? 0 : scale;
    layout.x.start = margin + (int)lround(PLATE_WIDTH * unit) + (int)lround(BEZEL_WIDTH * unit);
    layout.y.start = margin + (int)lround(BEZEL_WIDTH * unit);
    struct rect dots = {layout.x.start, layout.y.start, info->width * scale,
                        info->height * pitch_y};
    layout.glass = rect_grown(dots, margin, margin);
    layout.width = dots.width + 2 * dots.x;
    layout.height = dots.height + 2 * dots.y;
    return layout;
}

int tube_scale_within(const vfd_info *info, enum style_kind kind, int width, int height)
{
    int scale = STYLE_MAX_SCALE;
    for (; scale > 1; scale--) {
        struct tube_layout layout = tube_layout_of(info, kind, scale);
        if (layout.width <= width && layout.height <= height)
            break;
    }
    return scale;
}

int tube_axis_pixel(const struct tube_axis *axis, int dot)
{
    return axis->start + dot * axis->pitch + (int)axis->centre;
}

/* ---- The background ---- */

enum {
    BEZEL_GREY = 3,
    FLAT_GLASS = 6,
    FLAT_ANODE = 18,
    TUBE_GLASS = 6,
    GRID_GAP = 20,
    WIRE_COUNT = 8
};

int tube_edge_shade(enum style_kind kind)
{
    return kind == STYLE_TUBE ? SHADE_METAL + BEZEL_GREY : FLAT_GLASS;
}

/* Clamps to 0 to 1. Given a distance from an edge in pixels, this anti-aliases the edge. */
static double ramp(double value)
{
    return clamp(value, 0, 1);
}

static double blend(double from, double to, double part)
{
    return from + (to - from) * ramp(part);
}

/* The filament's wires run between rows, where they hide no dot. */
static int wire_y(const struct tube_axis *rows, int wire)
{
    int row = rows->count * (2 * wire + 1) / (2 * WIRE_COUNT);
    return rows->start + row * rows->pitch - 1;
}

/* In pixels, to the nearest wire. */
static int wire_distance(const struct tube_layout *layout, int y)
{
    int distance = layout->height;
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        distance = min(distance, abs(y - wire_y(&layout->y, wire)));
    return distance;
}

/* Wires are left out at a fine pitch, where one would be as thick as a dot. */
static bool is_wire(const struct tube_layout *layout, int y)
{
    return layout->x.pitch >= 4 && wire_distance(layout, y) == 0;
}

/* An end plate, `out` units from its inner edge: a bright lip, then a sheet that is lit from above,
 * with a tab to which each wire is welded. */
static double plate_grey(const struct tube_layout *layout, double out, int y)
{
    double unit = layout->unit;
    double down = (double)(y - layout->glass.y) / layout->glass.height;
    double inset = fmin(down, 1 - down) * layout->glass.height / unit;
    double sheet = 17 - 6 * down - 0.5 * out;
    double grey = blend(19 - 5 * down, 3, (out - 0.9) * unit);
    grey = blend(grey, sheet, (out - 1.4) * unit);

    double tab = fmin(0.9 - fabs(out - 6.2), 0.45 - wire_distance(layout, y) / unit);
    grey = blend(grey, 4, (tab + 0.3) * unit);
    grey = blend(grey, sheet + 9, tab * unit);
    if (is_wire(layout, y) && out < 5.5)
        grey = sheet + 7;
    double shadow = fmin(inset - (out < 1.4 ? 2.8 : 0.9), PLATE_WIDTH - 1 - out);
    return blend(1, grey, shadow * unit);
}

/* The black seal around the tube, with a highlight where the glass meets it and at its rim. */
static double bezel_grey(const struct tube_layout *layout, int x, int y)
{
    double bezel = layout->glass.y;
    double in_x = fmin(x + 0.5, layout->width - x - 0.5);
    double in_y = fmin(y + 0.5, layout->height - y - 0.5);
    double distance = hypot(fmax(bezel - in_x, 0), fmax(bezel - in_y, 0));
    double lamp = y < layout->glass.y ? 0.5 : 1;
    double seam = ramp(0.22 * layout->unit + 0.4 - fabs(distance - 0.16 * bezel));
    return blend(1, BEZEL_GREY, distance / bezel * 2) + 9 * lamp * seam;
}

/* Whether a pixel's column or row crosses the dots. */
static bool is_on_dot(const struct tube_axis *axis, int pixel)
{
    int offset = pixel - axis->start;
    double size = round(axis->size);
    double from_centre = offset % axis->pitch + 0.25 - axis->centre;
    return offset >= 0 && offset < axis->count * axis->pitch && fabs(from_centre) < size / 2;
}

static double background_shade(const struct tube_layout *layout, enum style_kind kind, int x, int y)
{
    const struct rect *glass = &layout->glass;
    int margin = layout->x.start - glass->x;
    int from_end = min(x, layout->width - 1 - x);
    if (is_on_dot(&layout->y, y) && is_on_dot(&layout->x, x))
        return kind == STYLE_FLAT ? FLAT_ANODE : SHADE_PHOSPHOR;
    if (kind == STYLE_FLAT)
        return FLAT_GLASS;
    if (rect_contains(*glass, x, y) && is_wire(layout, y))
        return SHADE_WIRE;
    if (rect_contains(*glass, x, y))
        return rect_contains(rect_grown(*glass, -margin, -margin), x, y) ? GRID_GAP : TUBE_GLASS;
    if (from_end >= glass->y && y >= glass->y && y < glass->y + glass->height)
        return SHADE_METAL + plate_grey(layout, (glass->x - from_end - 0.5) / layout->unit, y);
    return SHADE_METAL + bezel_grey(layout, x, y);
}

void tube_paint_background(const struct tube_layout *layout, enum style_kind kind, uint8_t *shades)
{
    for (int y = 0; y < layout->height; y++)
        for (int x = 0; x < layout->width; x++)
            *shades++ = (uint8_t)(background_shade(layout, kind, x, y) + 0.5);
}
