/* The board's command line: a few flags of its own, and those of vfdemu that apply. */
#ifndef EXAMPLES_SIMAVR_BOARD_OPTIONS_H
#define EXAMPLES_SIMAVR_BOARD_OPTIONS_H

#include "examples/simavr/chip.h"
#include "frontends/cli/options.h"

struct board_options {
    struct options common;
    struct chip_setup chip;
    bool measure, help;
};

extern const char board_help[];

bool board_options_parse(int argc, char **argv, struct board_options *options, struct error *error);

/* Sets the wires: the defaults for the module's link, then those that --pin asks for. */
bool board_options_wire(struct board_options *options, const vfd_info *module, struct error *error);

#endif
