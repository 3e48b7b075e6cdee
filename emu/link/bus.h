/* The parallel bus: the GU-7000's /WR and /RD, and the 7806's i80 and M68, 8 or 4 bits wide. */
#ifndef EMU_LINK_BUS_H
#define EMU_LINK_BUS_H

#include "emu/link/link.h"

bool bus_starts_byte(const vfd *module, vfd_pins inputs);
void bus_pins_changed(vfd *module, vfd_pins before);

/* What the module puts on the data lines now, with VFD_PIN_DRIVING; else 0. */
vfd_pins bus_outputs(const vfd *module);
vfd_time bus_next_edge(const vfd *module);

#endif
