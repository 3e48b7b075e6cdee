/* Sends many bytes without an event for each, when nobody is listening for them. A short cut leaves
 * exactly the state that the events would have left; the property tests hold it to that. */
#ifndef EMU_LINK_SHORT_CUT_H
#define EMU_LINK_SHORT_CUT_H

#include "emu/link/link.h"

/* One call of vfd_send(). */
struct block {
    const uint8_t *bytes;
    size_t sent, count;
    vfd_flow flow;
    vfd_time until;
};

/* Call when the next byte may start. Returns whether it has moved on; it never sends the last. */
bool take_short_cut(vfd *module, struct block *block);

#endif
