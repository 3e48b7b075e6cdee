/* A live module: on a pseudo-terminal and whatever else the options ask for, in real time. */
#ifndef FRONTENDS_CLI_LIVE_LIVE_H
#define FRONTENDS_CLI_LIVE_LIVE_H

#include "frontends/cli/options.h"

/* Does all that `vfdemu run` does, with a module that stays the caller's, and returns the exit
 * status. `prelude` is NULL, or text in the .vfd notation that plays first, in real time. The first
 * byte from a client cuts it short, and finds a module that has been reset. */
int live_run(const struct options *options, vfd *module, const char *prelude, struct error *error);

#endif
