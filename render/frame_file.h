/* Frames as dots text and as PBM, and pictures from Netpbm files. PNG is in frame_png.h, since it
 * needs libpng. */
#ifndef RENDER_FRAME_FILE_H
#define RENDER_FRAME_FILE_H

#include "render/phosphor.h"
#include "render/picture.h"
#include "util/error.h"
#include "util/writer.h"

/* A line for each row, with # for a lit dot, . for a dark one and ? for FRAME_EITHER. */
void frame_write_dots(const struct frame *frame, struct writer *stream);

/* Lit dots are PBM's 1. */
void frame_write_pbm(const struct frame *frame, struct writer *stream);

/* The text chunk of a PNG, which says how to read the frame back from its picture: the columns and
 * rows, the middle of the first dot, the two pitches, and the least light of a lit dot. */
#define FRAME_GRID_KEY "vfdemu-grid"

struct frame_grid {
    char text[96];
};

struct frame_grid frame_grid_of(const struct frame *frame, const struct phosphor_picture *picture);

/* Parses either format, told apart by content. `name` is for messages. Returns a frame for free(),
 * which has the dots but not their brightness. */
struct frame *frame_parse(const uint8_t *bytes, size_t size, const char *name, struct error *error);

/* The same as a picture, which may also be a PGM, a PPM or a PAM. A front end that has decoded some
 * other file itself can pass the pixels as a PAM. */
picture_parser picture_parse;

/* As frame_new(), for a size read from a file: it refuses one that no display has. */
struct frame *frame_for_file(long width, long height, const char *name, struct error *error);

#endif
