/* simavr's USART and SPI hand over whole bytes and leave their pins alone. This puts those bytes on
 * the wires, at the rate and in the bit order that the firmware has set, so that a wrong setting
 * fails as it would on a real board. */
#ifndef EXAMPLES_SIMAVR_SERIAL_UNITS_H
#define EXAMPLES_SIMAVR_SERIAL_UNITS_H

#include "examples/simavr/wiring.h"
#include "formats/trace/waveform.h"

struct shifter {
    struct wiring *wiring;
    vfd_pins pins;
    /* The byte on the wire and the one that waits for it, in order of time. */
    struct pin_change changes[2 * WAVEFORM_MAX_CHANGES];
    size_t count;
    vfd_time free_time;
};

/* Connects whichever unit has its output, PD1 or PB3, wired to SIN. */
void serial_units_connect(struct shifter *shifter, struct wiring *wiring);

#endif
