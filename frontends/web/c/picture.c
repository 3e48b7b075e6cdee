/* The glass and display memory as pixels for a canvas. */
#include <stdlib.h>
#include <string.h>

#include "frontends/web/c/bridge.h"
#include "render/frame_file.h"

/* As src/run.ts reads it. */
struct pixels {
    uint32_t width, height;
    uint8_t *rgba;
};

/* The tube's background is slow to paint, so it is kept from one edit to the next. */
static struct {
    struct phosphor *phosphor;
    struct tube_layout layout;
    struct style style;
    struct frame *frame; /* painted last */
} tube;

static bool prepare_tube(const struct web_run *run, int width)
{
    const vfd_info *info = vfd_get_info(run->shown);
    struct style style;
    if (!settings_style(&run->settings, &style, &web_error))
        return false;
    style.scale = tube_scale_within(info, style.kind, width, width);
    struct tube_layout layout = tube_layout_of(info, style.kind, style.scale);
    if (tube.phosphor && memcmp(&style, &tube.style, sizeof style) == 0 &&
        layout.width == tube.layout.width && layout.height == tube.layout.height &&
        layout.x.count == tube.layout.x.count && layout.y.count == tube.layout.y.count &&
        layout.x.size == tube.layout.x.size && layout.y.size == tube.layout.y.size)
        return true;
    phosphor_free(tube.phosphor);
    free(tube.frame);
    tube.frame = NULL;
    tube.style = style;
    tube.layout = layout;
    tube.phosphor = phosphor_new(info, &style, width, &web_error);
    return tube.phosphor;
}

static const struct pixels *to_pixels(int width, int height, const uint8_t *shades,
                                      const uint32_t *palette)
{
    static struct pixels pixels;
    size_t count = (size_t)width * (size_t)height;
    free(pixels.rgba);
    pixels = (struct pixels){(uint32_t)width, (uint32_t)height, malloc(4 * count)};
    if (!error_if_null(pixels.rgba, &web_error))
        return NULL;
    for (size_t i = 0; i < count; i++) {
        uint32_t little_endian = __builtin_bswap32(palette[shades[i]] << 8 | 0xFF);
        memcpy(pixels.rgba + 4 * i, &little_endian, 4);
    }
    return &pixels;
}

/* At most `width` across. Unless `always`, the picture is empty if it would equal the last. */
EXPORTED const struct pixels *web_paint_glass(const struct web_run *run, int width, bool always)
{
    static const struct pixels unchanged;
    struct frame *frame =
        prepare_tube(run, width) ? error_if_null(frame_of_glass(run->shown), &web_error) : NULL;
    if (!frame)
        return NULL;
    bool same = tube.frame && frame_equal(frame, tube.frame);
    free(tube.frame);
    tube.frame = frame;
    if (same && !always)
        return &unchanged;
    const struct phosphor_picture *picture = phosphor_paint(tube.phosphor, frame);
    return to_pixels(picture->layout.width, picture->layout.height, picture->shades,
                     picture->palette);
}

/* The key and the text that a PNG of the glass painted last must carry. */
EXPORTED const char *web_png_text(void)
{
    struct json *json = reply_begin('[');
    json_string(json, NULL, FRAME_GRID_KEY);
    json_string(json, NULL, frame_grid_of(tube.frame, phosphor_picture(tube.phosphor)).text);
    return reply_end(json, ']');
}

/* A pixel for each dot. */
EXPORTED const struct pixels *web_paint_memory(const struct web_run *run, uint32_t dark,
                                               uint32_t lit)
{
    struct frame *frame = error_if_null(frame_of_memory(run->shown), &web_error);
    const struct pixels *pixels =
        frame ? to_pixels(frame->width, frame->height, frame->dots, (uint32_t[]){dark, lit}) : NULL;
    free(frame);
    return pixels;
}
