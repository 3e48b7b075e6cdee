#include "render/frame.h"

#include <stdlib.h>
#include <string.h>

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

struct frame *frame_of_glass(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    struct frame *frame = frame_new(info->width, info->height);
    if (frame) {
        frame->brightness = vfd_get_status(module).brightness;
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
           memcmp(a->dots, b->dots, (size_t)a->width * (size_t)a->height) == 0;
}
