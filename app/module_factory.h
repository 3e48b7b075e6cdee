/* The module that the options describe: its model or model file, jumpers and fonts. */
#ifndef APP_MODULE_FACTORY_H
#define APP_MODULE_FACTORY_H

#include "frontends/cli/options.h"

vfd *module_create(const struct options *options, struct error *error);

#endif
