#include "render/canvas.h"

#include <stdlib.h>

struct canvas *canvas_new(int width, int height)
{
    size_t size = (size_t)width * (size_t)height * sizeof(uint32_t);
    struct canvas *canvas = calloc(1, sizeof *canvas + size);
    if (canvas) {
        canvas->width = width;
        canvas->height = height;
    }
    return canvas;
}

static struct rect clipped(const struct canvas *canvas, struct rect rect)
{
    return rect_overlap(rect, (struct rect){0, 0, canvas->width, canvas->height});
}

void canvas_fill(struct canvas *canvas, struct rect rect, uint32_t colour)
{
    rect = clipped(canvas, rect);
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        uint32_t *line = canvas->pixels + y * canvas->width + rect.x;
        for (int x = 0; x < rect.width; x++)
            line[x] = colour;
    }
}

void canvas_outline(struct canvas *canvas, struct rect rect, int thickness, uint32_t colour)
{
    int right = rect.x + rect.width - thickness;
    int bottom = rect.y + rect.height - thickness;
    canvas_fill(canvas, (struct rect){rect.x, rect.y, rect.width, thickness}, colour);
    canvas_fill(canvas, (struct rect){rect.x, bottom, rect.width, thickness}, colour);
    canvas_fill(canvas, (struct rect){rect.x, rect.y, thickness, rect.height}, colour);
    canvas_fill(canvas, (struct rect){right, rect.y, thickness, rect.height}, colour);
}

void canvas_draw_picture(struct canvas *canvas, int x, int y,
                         const struct phosphor_picture *picture)
{
    const struct tube_layout *layout = &picture->layout;
    struct rect shown = clipped(canvas, (struct rect){x, y, layout->width, layout->height});
    for (int line = shown.y; line < shown.y + shown.height; line++) {
        uint32_t *pixels = canvas->pixels + line * canvas->width + shown.x;
        const uint8_t *shades = picture->shades + (line - y) * layout->width + (shown.x - x);
        for (int i = 0; i < shown.width; i++)
            pixels[i] = picture->palette[shades[i]];
    }
}
