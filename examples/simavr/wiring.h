/* The wires between a simulated ATmega328P's ports and a module. This is all that an embedding at
 * pin level needs: set the inputs when they change, and come back when an output may change. */
#ifndef EXAMPLES_SIMAVR_WIRING_H
#define EXAMPLES_SIMAVR_WIRING_H

#include <sim_avr.h>

#include "vfdemu.h"

enum { PORT_B, PORT_C, PORT_D, PORT_COUNT };

/* For each bit of each port, the module's pin that it is wired to, or 0. */
struct wires {
    vfd_pins pins[PORT_COUNT][8];
};

struct port {
    struct wiring *wiring;
    uint8_t name;
    avr_irq_t *irqs;
    const vfd_pins *pins;
    uint8_t directions, latch; /* DDRx and PORTx */
    vfd_pins levels;           /* that it last gave to its pins */
};

struct wiring {
    avr_t *avr;
    vfd *module;
    struct port ports[PORT_COUNT];
    vfd_pins inputs, outputs;
    vfd_time wake_time;
};

/* The wiring and the wires must stay where they are while the chip runs. */
void wiring_connect(struct wiring *wiring, const struct wires *wires, avr_t *avr, vfd *module);

/* Sets some of the module's inputs, now. */
void wiring_drive(struct wiring *wiring, vfd_pins pins, vfd_pins levels);

vfd_time wiring_time_of_cycle(const avr_t *avr, avr_cycle_count_t cycle);
avr_cycle_count_t wiring_first_cycle_at(const avr_t *avr, vfd_time time);

#endif
