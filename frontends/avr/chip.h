/* An AVR chip in simavr, running its firmware, with its pins and peripherals on a wiring. */
#ifndef FRONTENDS_AVR_CHIP_H
#define FRONTENDS_AVR_CHIP_H

#include "frontends/avr/firmware.h"
#include "frontends/common/live/console.h"

struct chip;

/* Fills in the memories and the ports of the board's chip. False if simavr does not have it. */
bool chip_describe(struct board *board, char ports[AVR_PORTS + 1]);

/* It starts at the wiring's present time. What it is given must outlive it. */
struct chip *chip_open(const struct firmware *firmware, uint32_t hertz, struct wiring *wiring,
                       struct console *console, struct error *error);
void chip_close(struct chip *chip);

/* Firmware ends by sleeping with interrupts off, once its peripherals have sent all they have. */
enum chip_state { CHIP_RUNNING, CHIP_ENDED, CHIP_CRASHED };

/* Leaves the wiring at `until`, unless it crashes, which sets the error. */
enum chip_state chip_run(struct chip *chip, vfd_time until, struct error *error);

/* Prints the module's share of the run time, as one JSON object. */
bool chip_measure(const struct firmware *firmware, uint32_t hertz, const struct settings *settings,
                  struct error *error);

#endif
