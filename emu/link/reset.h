/* Power-on and /RESET. */
#ifndef EMU_LINK_RESET_H
#define EMU_LINK_RESET_H

#include "emu/link/link.h"

void reset_power_on(vfd *module, bool cold);

/* Empties the buffer and restarts the firmware, which is busy until that time. */
void reset_until(vfd *module, vfd_time ready_at);

/* Call after /RESET has changed. At the first levels of a capture, a pulse may be half over. */
void reset_pin_changed(vfd *module, bool first_levels);

/* Call when other inputs have changed while /RESET is low. */
void reset_ignore_edges(vfd *module, vfd_pins changed);

#endif
