/* An ATmega328P with its firmware, wired to a module. */
#ifndef EXAMPLES_SIMAVR_CHIP_H
#define EXAMPLES_SIMAVR_CHIP_H

#include "examples/simavr/wiring.h"
#include "util/error.h"

struct chip;

struct chip_setup {
    const char *firmware; /* the path of an ELF file */
    uint32_t frequency;
    struct wires wires;
};

/* The setup and the module must outlive the chip. */
struct chip *chip_open(const struct chip_setup *setup, vfd *module, struct error *error);
void chip_close(struct chip *chip);

enum chip_state { CHIP_RUNNING, CHIP_STOPPED, CHIP_CRASHED };

/* Runs up to that time. Firmware stops by sleeping with interrupts off. */
enum chip_state chip_run(struct chip *chip, vfd_time until);

/* Prints the module's share of the run time, as one JSON object. The module must be new. */
bool chip_measure(const struct chip_setup *setup, vfd *module, vfd_time until, struct error *error);

#endif
