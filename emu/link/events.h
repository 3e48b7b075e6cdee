/* What the link tells listeners: the transfers, the levels of the pins, and reports from outside.
 */
#ifndef EMU_LINK_EVENTS_H
#define EMU_LINK_EVENTS_H

#include "emu/link/link.h"

/* The transfer's offset is filled in. */
void announce_transfer(const vfd *module, vfd_transfer transfer);

/* Says nothing if no level has changed. */
void announce_pins(vfd *module, bool inputs_changed);

#endif
