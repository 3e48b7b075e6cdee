/* What the glass shows, as a function of the state and the time. */
#ifndef EMU_GU7000_GLASS_H
#define EMU_GU7000_GLASS_H

#include "emu/gu7000/gu7000.h"

/* The byte of the ring that is at the corner of memory as it is addressed, and of the glass. */
int memory_origin(const struct gu7000 *self);
int glass_origin(const struct gu7000 *self);

void glass_read(const struct gu7000 *self, uint8_t *dots);
void glass_read_memory(const struct gu7000 *self, uint8_t *dots);
vfd_time glass_next_change(const struct gu7000 *self);

#endif
