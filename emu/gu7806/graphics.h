/* Text in graphic mode: its cursor, F0h, and its fonts, F2h (§6.2.1, §6.2.4). */
#ifndef EMU_GU7806_GRAPHICS_H
#define EMU_GU7806_GRAPHICS_H

#include "emu/gu7806/gu7806.h"

void graphics_write(struct gu7806 *self, uint8_t code);

/* How far a character moves the cursor. */
int graphics_advance(const struct gu7806 *self, uint8_t code);

/* F2h's letter in words; NULL if it is none. */
const char *graphics_choice_name(uint8_t letter);

/* Instructions. */
void graphics_set_cursor(struct gu7806 *self);
void graphics_choose(struct gu7806 *self);

#endif
