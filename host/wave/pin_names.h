/* What the pins are called in a waveform. */
#ifndef HOST_WAVE_PIN_NAMES_H
#define HOST_WAVE_PIN_NAMES_H

#include "vfdemu.h"

enum {
    PIN_COUNT = 21, /* the bits of vfd_pins that are wires */
    OUTPUT_PINS = VFD_PIN_SBUSY | VFD_PIN_PBUSY | VFD_PIN_SOUT
};

/* The name of the pin at that bit of vfd_pins. */
const char *pin_name(int bit);

/* The pins that a signal of this name stands for: one, all of D0 to D7 for the bus, or none.
 * Letter case does not matter, nor how "active low" is spelt: WR_N, /WR, nWR or plain WR. */
vfd_pins pins_named(const char *name);

/* The same for what other tools call a pin from the host's side, such as MOSI or TX. */
vfd_pins pins_nicknamed(const char *name);

struct pin_list {
    char text[160];
};

/* "SIN, SCK, RESET_N" */
struct pin_list pin_list(vfd_pins pins);

#endif
