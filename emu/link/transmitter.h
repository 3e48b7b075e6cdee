/* Replies on SOUT: framed on the async link, unless HB holds them back, or else shifted out by
 * the host's next eight clocks. */
#ifndef EMU_LINK_TRANSMITTER_H
#define EMU_LINK_TRANSMITTER_H

#include "emu/link/link.h"

void transmitter_send(vfd *module, uint8_t byte);

/* Starts the next frame if it may. Call when HB has changed. */
void transmitter_start(vfd *module);

/* Handles EVENT_REPLIED. */
void transmitter_end_frame(vfd *module);

bool transmitter_level(const vfd *module);
vfd_time transmitter_next_edge(const vfd *module);

#endif
