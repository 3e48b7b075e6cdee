/* A picture from a file, in colour and of any size, and how it becomes dots. */
#ifndef RENDER_PICTURE_H
#define RENDER_PICTURE_H

#include "render/frame.h"
#include "util/error.h"

struct pixel {
    uint8_t red, green, blue, alpha;
};

struct picture {
    int width, height;
    bool is_dots;       /* the file held dots: white is lit, and transparent may be either */
    bool is_dot_shaped; /* its pixels have the shape of the glass's dots; otherwise they are square
                         */
    struct pixel pixels[]; /* row after row */
};

/* Each returns a picture for free(), or NULL. `name` is the file's, for messages. */
struct picture *picture_new(long width, long height, const char *name, struct error *error);
struct picture *picture_of_frame(const struct frame *frame, const char *name, struct error *error);

typedef struct picture *picture_parser(const uint8_t *bytes, size_t size, const char *name,
                                       struct error *error);

/* Transparency is always dark. */
struct picture_tone {
    bool invert, dither;
    uint32_t threshold; /* percent; 0 is midway between the darkest and the brightest pixel */
};

/* The picture stretched to that many dots: a frame for free(), or NULL if memory has run out. */
struct frame *picture_to_frame(const struct picture *picture, int width, int height,
                               const struct picture_tone *tone);

#endif
