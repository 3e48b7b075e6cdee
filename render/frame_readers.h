/* The reader of each kind of frame file, for frame_read_stream() to choose from. */
#ifndef RENDER_FRAME_READERS_H
#define RENDER_FRAME_READERS_H

#include "render/frame_file.h"

enum { FRAME_MAX_SIDE = 4096 };

/* Refuses a size that no display has. */
struct frame *frame_for_file(long width, long height, const char *name, struct error *error);

struct frame *frame_read_dots(FILE *stream, const char *name, struct error *error);
struct frame *frame_read_pbm(FILE *stream, const char *name, struct error *error);
struct frame *frame_read_png(FILE *stream, const char *name, struct error *error);

#endif
