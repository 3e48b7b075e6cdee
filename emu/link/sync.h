/* The sync receiver: eight rising edges of SCK make a byte, whichever level the clock idles at. */
#ifndef EMU_LINK_SYNC_H
#define EMU_LINK_SYNC_H

#include "emu/link/link.h"

bool sync_starts_byte(const vfd *module, vfd_pins inputs);
void sync_pins_changed(vfd *module, vfd_pins before);

/* At the end of input, hints at clock pulses that made no whole byte. */
void sync_check_leftovers(vfd *module);

#endif
