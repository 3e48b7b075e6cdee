#include "render/layout.h"

#include <math.h>

static double clamp(double value, double low, double high)
{
    return fmax(low, fmin(value, high));
}

/* A dot sits squarely on the pixels that it nearly fills, and always leaves one for the gap. */
static struct axis axis_of(int count, int pitch, double fill, enum style_kind kind)
{
    double size = clamp(pitch * fill, 1, fmax(pitch - 0.8, 1));
    double whole = round(size);
    return (struct axis){
        .count = count,
        .pitch = pitch,
        .size = kind == STYLE_FLAT ? whole : size,
        .centre = floor((pitch - whole) / 2) + whole / 2,
    };
}

struct layout layout_of(const vfd_info *info, enum style_kind kind, int scale)
{
    double shape = clamp((double)info->pitch_y_um / info->pitch_x_um, 0.25, 4);
    int pitch_y = scale == 1 ? 1 : (int)lround(scale * shape);
    struct layout layout = {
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

int layout_scale_for(const vfd_info *info, int width)
{
    return (int)clamp(round((double)width / info->width), 2, 12);
}

int layout_scale_within(const vfd_info *info, enum style_kind kind, int width, int height)
{
    int scale = STYLE_MAX_SCALE;
    for (; scale > 1; scale--) {
        struct layout layout = layout_of(info, kind, scale);
        if (layout.width <= width && layout.height <= height)
            break;
    }
    return scale;
}

int axis_pixel(const struct axis *axis, int dot)
{
    return axis->start + dot * axis->pitch + (int)axis->centre;
}
