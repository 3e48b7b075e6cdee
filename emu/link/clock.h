/* Moving time: each due event in its turn. */
#ifndef EMU_LINK_CLOCK_H
#define EMU_LINK_CLOCK_H

#include "emu/link/link.h"

/* Waits until the module is not busy, and counts the time as waited. False if `until` is first. */
bool clock_await_ready(vfd *module, vfd_time until);

#endif
