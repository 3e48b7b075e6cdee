/* The input buffer, and the firmware's way through it: one byte at a time. */
#ifndef EMU_LINK_BUFFER_H
#define EMU_LINK_BUFFER_H

#include "emu/link/link.h"

/* The input's offset is filled in. It is executed, stored or lost. */
void buffer_receive(vfd *module, struct input input);

/* Handles EVENT_DONE. */
void buffer_carry_on(vfd *module);

void buffer_discard(vfd *module);

#endif
