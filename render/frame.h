/* A picture of the glass or of memory: which dots are lit, and how brightly. */
#ifndef RENDER_FRAME_H
#define RENDER_FRAME_H

#include "util/writer.h"
#include "vfdemu.h"

/* In a golden picture, a dot that may be lit or dark. */
enum { FRAME_EITHER = 2 };

struct frame {
    int width, height;
    double brightness;  /* percent */
    uint32_t backlight; /* 0xRRGGBB */
    uint8_t dots[];     /* 0 or 1, row after row */
};

/* Each returns a frame for free(), or NULL if memory has run out. */
struct frame *frame_new(int width, int height);
struct frame *frame_of_glass(const vfd *module);
struct frame *frame_of_memory(const vfd *module);

/* The same size, dots and light. */
bool frame_equal(const struct frame *a, const struct frame *b);

/* Gives a frame the FRAME_EITHER dots of another, if that has the same size. */
void frame_take_mask(struct frame *frame, const struct frame *from);

/* Where the glass differs from a picture. */
struct frame_diff {
    const struct frame *glass, *expected;
    bool same_size;
    int count;                    /* of dots that differ */
    int left, top, right, bottom; /* around them, inclusive */
};

struct frame_diff frame_diff_between(const struct frame *glass, const struct frame *expected);
bool frame_diff_is_none(const struct frame_diff *diff);

/* Says what differs and draws that part of the glass. `name` is the picture's. */
void frame_diff_print(const struct frame_diff *diff, const char *name, struct writer *out);

#endif
