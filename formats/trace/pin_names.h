/* What the pins are called in a waveform. */
#ifndef FORMATS_TRACE_PIN_NAMES_H
#define FORMATS_TRACE_PIN_NAMES_H

#include "vfdemu.h"

enum {
    PIN_COUNT = 24, /* the bits of vfd_pins, all of which are wires but VFD_PIN_DRIVING */
    OPEN_DRAIN_PINS = VFD_PIN_SDA | VFD_PIN_SCL,
    OUTPUT_PINS = VFD_PIN_SBUSY | VFD_PIN_PBUSY | VFD_PIN_SOUT
};

/* The name of the pin at that bit of vfd_pins. */
const char *pin_name(int bit);

/* The pins that a signal of this name stands for: one, all of D0 to D7 for the bus, or none.
 * Letter case does not matter, nor how "active low" is spelt: WR_N, /WR or nWR. */
vfd_pins pin_by_name(const char *name);

/* The same for aliases, which are likely but not certain, such as MOSI, TX or a plain WR. */
vfd_pins pin_by_alias(const char *name);

/* Either of the two, for a name that the user gave as a pin's. */
vfd_pins pin_find(const char *name);

struct pin_list {
    char text[160];
};

/* "SIN, SCK, RESET_N" */
struct pin_list pin_list(vfd_pins pins);

#endif
