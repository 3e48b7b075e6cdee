#include "render/frame.h"

#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

struct frame *frame_new(int width, int height)
{
    struct frame *frame = calloc(1, sizeof *frame + (size_t)width * (size_t)height);
    if (frame) {
        frame->width = width;
        frame->height = height;
        frame->brightness = 100;
    }
    return frame;
}

static uint32_t backlight_of(const vfd *module)
{
    int64_t is_fitted = 0;
    if (!vfd_get_value(module, "has_backlight", &is_fitted) || !is_fitted)
        return 0;
    vfd_field fields[64];
    size_t count = vfd_get_fields(module, fields, COUNT(fields));
    for (const vfd_field *field = fields; field < fields + count; field++)
        if (strcmp(field->key, "backlight") == 0)
            return (uint32_t)(field->bytes[0] << 16 | field->bytes[1] << 8 | field->bytes[2]);
    return 0;
}

struct frame *frame_of_glass(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    struct frame *frame = frame_new(info->width, info->height);
    if (frame) {
        frame->brightness = vfd_get_status(module).brightness;
        frame->backlight = backlight_of(module);
        vfd_read_glass(module, frame->dots);
    }
    return frame;
}

struct frame *frame_of_memory(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    struct frame *frame = frame_new(info->memory_width, info->height);
    if (frame)
        vfd_read_memory(module, frame->dots);
    return frame;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
    return a->width == b->width && a->height == b->height && a->brightness == b->brightness &&
           a->backlight == b->backlight &&
           memcmp(a->dots, b->dots, (size_t)a->width * (size_t)a->height) == 0;
}

void frame_take_mask(struct frame *frame, const struct frame *from)
{
    if (frame->width != from->width || frame->height != from->height)
        return;
    for (int i = 0; i < frame->width * frame->height; i++)
        if (from->dots[i] == FRAME_EITHER)
            frame->dots[i] = FRAME_EITHER;
}

/* ---- Differences ---- */

enum { MARGIN_X = 8, MARGIN_Y = 2 };

static int dot(const struct frame *frame, int x, int y)
{
    return frame->dots[y * frame->width + x];
}

struct frame_diff frame_diff_between(const struct frame *glass, const struct frame *expected)
{
    struct frame_diff diff = {
        .glass = glass,
        .expected = expected,
        .same_size = glass->width == expected->width && glass->height == expected->height,
        .left = glass->width,
        .top = glass->height,
    };
    for (int y = 0; diff.same_size && y < glass->height; y++) {
        for (int x = 0; x < glass->width; x++) {
            if (dot(glass, x, y) == dot(expected, x, y) || dot(expected, x, y) == FRAME_EITHER)
                continue;
            diff.count++;
            diff.left = min(diff.left, x);
            diff.right = max(diff.right, x);
            diff.top = min(diff.top, y);
            diff.bottom = y;
        }
    }
    return diff;
}

bool frame_diff_is_none(const struct frame_diff *diff)
{
    return diff->same_size && diff->count == 0;
}

static void draw(const struct frame_diff *diff, struct writer *out)
{
    const struct frame *glass = diff->glass;
    int left = max(diff->left - MARGIN_X, 0);
    int right = min(diff->right + MARGIN_X, glass->width - 1);
    int bottom = min(diff->bottom + MARGIN_Y, glass->height - 1);
    writer_printf(out, "  y x=%d\n", left);
    for (int y = max(diff->top - MARGIN_Y, 0); y <= bottom; y++) {
        writer_printf(out, "%3d ", y);
        for (int x = left; x <= right; x++)
            writer_putc(out, ".+-#??"[dot(glass, x, y) + 2 * dot(diff->expected, x, y)]);
        writer_putc(out, '\n');
    }
}

void frame_diff_print(const struct frame_diff *diff, const char *name, struct writer *out)
{
    const struct frame *glass = diff->glass, *expected = diff->expected;
    if (!diff->same_size) {
        writer_printf(
            out,
            "%s: the picture has %dx%d dots and the glass has %dx%d; is -m the model that "
            "it was made with?\n",
            name, expected->width, expected->height, glass->width, glass->height);
    } else if (diff->count) {
        writer_printf(out,
                      "%s: %d %s, within x %d..%d, y %d..%d (+ should be dark, - should be lit)\n",
                      name, diff->count, diff->count == 1 ? "dot differs" : "dots differ",
                      diff->left, diff->right, diff->top, diff->bottom);
        draw(diff, out);
    } else {
        writer_printf(out, "%s: the glass matches\n", name);
    }
}
