/* A byte or a read that a receiver has put together from the pins. */
#ifndef EMU_LINK_ARRIVAL_H
#define EMU_LINK_ARRIVAL_H

#include "emu/link/link.h"

void arrive_from_pins(vfd *module, struct input input, vfd_time start);

/* Whether the first byte came on the other link, and so disabled this one (7806 §5.3.1). */
static inline bool is_shut_out(const vfd *module, bool parallel)
{
    return module->link.chosen == (parallel ? VFD_LINK_SYNC : VFD_LINK_PARALLEL);
}

/* Call for each byte before it is received. Reports it, and returns false, if it is shut out. */
bool admit(vfd *module, bool parallel);

#endif
