/* The module's share of the board's run time. Timing each call would cost more than the call, so
 * the firmware's pin changes are recorded, and then played to a module with no chip beside it. */
#ifndef EXAMPLES_SIMAVR_MEASURE_H
#define EXAMPLES_SIMAVR_MEASURE_H

#include "examples/simavr/chip.h"

/* Prints the figures as one JSON object. The module must be new. */
bool measure(const struct chip_setup *setup, vfd *module, vfd_time until, struct error *error);

#endif
