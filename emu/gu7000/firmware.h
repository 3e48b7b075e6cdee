/* The ESC/US firmware of the GU-7000 series and of Futaba's modules. */
#ifndef EMU_GU7000_FIRMWARE_H
#define EMU_GU7000_FIRMWARE_H

#include "emu/board/board.h"

extern const struct firmware gu7000_firmware;

#endif
