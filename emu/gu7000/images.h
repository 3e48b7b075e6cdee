/* Images, and the dot-unit group (GU256X64D §7.1.30). */
#ifndef EMU_GU7000_IMAGES_H
#define EMU_GU7000_IMAGES_H

#include "emu/gu7000/gu7000.h"

enum { CONTINUE_TEXT = 0xFFFF };

/* Takes more of the image's data, no more than it has left. */
bool image_can_run(const struct gu7000 *self);
void image_run(struct gu7000 *self, const uint8_t *bytes, int count);

/* Commands. */
void begin_image(struct gu7000 *self, const int *values);
void begin_dot_image(struct gu7000 *self, const int *values);
void take_image(struct gu7000 *self, uint8_t byte);
void copy_dots(struct gu7000 *self, const int *values);
void begin_dot_text(struct gu7000 *self, const int *values);
void take_dot_text(struct gu7000 *self, uint8_t byte);

#endif
