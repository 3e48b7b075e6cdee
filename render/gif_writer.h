/* The GIF file itself: each frame is the rectangle that changed, with what stayed the same left
 * transparent. gif.h decides which frames there are. */
#ifndef RENDER_GIF_WRITER_H
#define RENDER_GIF_WRITER_H

#include "render/frame.h"
#include "render/style.h"
#include "util/writer.h"

struct gif_writer;

struct gif_writer *gif_writer_open(struct writer *stream, const vfd_info *info,
                                   const struct style *style, struct error *error);

/* Both return false if memory has run out. */
bool gif_writer_put(struct gif_writer *writer, const struct frame *frame, uint64_t centiseconds);
bool gif_writer_end(struct gif_writer *writer);

/* It no longer touches the stream. */
void gif_writer_free(struct gif_writer *writer);

#endif
