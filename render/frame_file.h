/* Frames as files: dots text, PBM and PNG. A stream's own errors are left for whoever closes it. */
#ifndef RENDER_FRAME_FILE_H
#define RENDER_FRAME_FILE_H

#include <stdio.h>

#include "render/frame.h"
#include "render/style.h"
#include "util/writer.h"

/* A line for each row, with # for a lit dot and . for a dark one. */
void frame_write_dots(const struct frame *frame, struct writer *stream);

/* Lit dots are PBM's 1. */
void frame_write_pbm(const struct frame *frame, struct writer *stream);

/* The frame must be of the glass that `info` describes. */
bool frame_write_png(const struct frame *frame, const vfd_info *info, const struct style *look,
                     struct writer *stream, struct error *error);

/* Reads any of the three, told apart by content. A PNG must be one of ours, in any look. Returns a
 * frame for free(), which has the dots but not their brightness. */
struct frame *frame_read(const char *path, struct error *error);
struct frame *frame_read_stream(FILE *stream, const char *name, struct error *error);

#endif
