/* The async receiver. As a UART does, it starts on an edge and samples the middle of each bit. */
#ifndef EMU_LINK_UART_H
#define EMU_LINK_UART_H

#include "emu/link/link.h"

bool uart_starts_byte(const vfd *module, vfd_pins inputs);
void uart_pins_changed(vfd *module, vfd_pins before);

/* Handles EVENT_STOP_BIT. */
void uart_end_frame(vfd *module);

#endif
