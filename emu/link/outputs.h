/* The levels of the output pins. */
#ifndef EMU_LINK_OUTPUTS_H
#define EMU_LINK_OUTPUTS_H

#include "emu/link/link.h"

vfd_pins outputs_now(const vfd *module);

/* The next edge that could come between events. */
vfd_time outputs_next_edge(const vfd *module);

#endif
