/* The module that the options describe: its model or model file, jumpers and fonts. */
#ifndef CLI_MODULE_H
#define CLI_MODULE_H

#include "cli/options.h"

vfd *module_create(const struct options *options, struct failure *failure);

#endif
