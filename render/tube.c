#include "render/tube.h"

#include <math.h>
#include <string.h>

static double clamp(double value, double low, double high)
{
    return fmax(low, fmin(value, high));
}

/* ---- Layout ---- */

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
    double unit = scale * fmax(info->width / 140.0, 0.8);
    int margin_x = kind == STYLE_TUBE ? (int)lround(5.5 * unit) : scale == 1 ? 0 : scale;
    int margin_y = kind == STYLE_TUBE ? (int)lround(4 * unit) : margin_x;
    int bezel = kind == STYLE_TUBE ? (int)lround(2.5 * unit) : 0;

    layout.x.start = bezel + margin_x;
    layout.y.start = bezel + margin_y;
    struct rect dots = {layout.x.start, layout.y.start, info->width * scale,
                        info->height * pitch_y};
    layout.glass = rect_grown(dots, margin_x, margin_y);
    layout.width = layout.glass.width + 2 * bezel;
    layout.height = layout.glass.height + 2 * bezel;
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

enum { FACE = 10, FLAT_GLASS = 6, WIRE_COUNT = 5 };

int tube_edge_shade(enum style_kind kind)
{
    return kind == STYLE_TUBE ? SHADE_BEZEL + FACE : FLAT_GLASS;
}

static double ramp(double value)
{
    return clamp(value, 0, 1);
}

/* A matt face, with a chamfer down to the glass that is lit from above. */
static double bezel_grey(const struct tube_layout *layout, int x, int y)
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

/* Dark, in the bezel's shadow at its edges, with a lamp's reflection across one corner. */
static double glass_shade(const struct tube_layout *layout, int x, int y)
{
    const struct rect *glass = &layout->glass;
    double across = (double)(x - glass->x) / glass->width;
    double down = (double)(y - glass->y) / glass->height;
    double edge =
        fmin(fmin(across, 1 - across) * glass->width, fmin(down * 0.6, 1 - down) * glass->height);
    double sheen = ramp((0.36 - across - 0.16 * down) * 60) * (1 - down) * 5;
    return (9 - 2 * down + sheen) * (0.3 + 0.7 * ramp(edge / glass->x));
}

static void lighten(const struct tube_layout *layout, uint8_t *shades, struct rect rect, int amount)
{
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            shades[y * layout->width + x] += (uint8_t)amount;
}

/* The wires run between rows, where they hide no dot, to an anchor at each end of the tube. */
static void paint_filament(const struct tube_layout *layout, uint8_t *shades)
{
    const struct tube_axis *rows = &layout->y;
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

void tube_paint_background(const struct tube_layout *layout, enum style_kind kind, uint8_t *shades)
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
