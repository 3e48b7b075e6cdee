/* The HD44780-compatible firmware of the GU128x32F-7806A and -7806AC. */
#ifndef EMU_GU7806_FIRMWARE_H
#define EMU_GU7806_FIRMWARE_H

#include "emu/board/board.h"

extern const struct firmware gu7806_firmware;

#endif
