/* Frames as PNG. A text chunk says where the dots are and how bright a lit one is, so that they
 * can be read back from the pixels in any style, whichever version painted them. This unit calls
 * libpng, so a build without that library omits it. */
#ifndef RENDER_FRAME_PNG_H
#define RENDER_FRAME_PNG_H

#include "render/frame_file.h"
#include "render/style.h"

/* The frame must be of the glass that `info` describes. */
bool frame_png_write(const struct frame *frame, const vfd_info *info, const struct style *style,
                     struct writer *stream, struct error *error);

/* Whether a file begins as a PNG does, and as no format of frame_parse() can. */
bool frame_png_detect(const uint8_t *bytes, size_t size);

/* As frame_parse(), for a PNG that frame_png_write() made. */
struct frame *frame_png_parse(const uint8_t *bytes, size_t size, const char *name,
                              struct error *error);

/* Those dots if it is such a PNG, and the pixels of any other. */
picture_parser picture_png_parse;

#endif
