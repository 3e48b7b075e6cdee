/* F1h: the area operations and the images (§6.2.2, §6.2.3). */
#ifndef EMU_GU7806_AREAS_H
#define EMU_GU7806_AREAS_H

#include "emu/gu7806/gu7806.h"

/* The operation's letter in words; NULL if it is none. */
const char *area_operation_name(uint8_t letter);

void area_execute(struct gu7806 *self);
void area_take_image(struct gu7806 *self, uint8_t byte);

#endif
