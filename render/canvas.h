/* Pixels to draw a window's contents on. Colours are 0xRRGGBB, and all drawing is clipped. */
#ifndef RENDER_CANVAS_H
#define RENDER_CANVAS_H

#include "render/phosphor.h"

struct canvas {
    int width, height;
    uint32_t pixels[]; /* row after row */
};

/* For free(), or NULL if memory has run out. */
struct canvas *canvas_new(int width, int height);

void canvas_fill(struct canvas *canvas, struct rect rect, uint32_t colour);

/* A border of this thickness, inside the rectangle. */
void canvas_outline(struct canvas *canvas, struct rect rect, int thickness, uint32_t colour);

void canvas_draw_picture(struct canvas *canvas, int x, int y,
                         const struct phosphor_picture *picture);

#endif
