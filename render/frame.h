/* A picture of the glass or of memory: which dots are lit, and how brightly. */
#ifndef RENDER_FRAME_H
#define RENDER_FRAME_H

#include "vfdemu.h"

struct frame {
    int width, height;
    double brightness; /* percent */
    uint8_t dots[];    /* 0 or 1, row after row */
};

/* Each returns a frame for free(), or NULL if memory has run out. */
struct frame *frame_new(int width, int height);
struct frame *frame_of_glass(const vfd *module);
struct frame *frame_of_memory(const vfd *module);

/* The same size, dots and brightness. */
bool frame_equal(const struct frame *a, const struct frame *b);

#endif
