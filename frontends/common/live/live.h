#ifndef FRONTENDS_COMMON_LIVE_LIVE_H
#define FRONTENDS_COMMON_LIVE_LIVE_H

#include "app/live/live_clock.h"
#include "frontends/common/options.h"

/* All that `vfdemu run` does, for a module that stays the caller's: ports, control socket, view,
 * outputs and recording. `host` may be NULL. Returns the exit status. */
int live_run(const struct options *options, vfd *module, const struct live_host *host,
             struct error *error);

/* A host that drives the module's pins. */
struct simulator {
    struct live_host host;
    void (*finish)(void *context); /* the run is over, and the results are about to be written */
    const struct error *failure;   /* set by the host, to end the run */
};

/* As live_run(), with no ports, and at full speed if there is no view and no control socket. */
int live_simulate(const struct options *options, vfd *module, const struct simulator *simulator,
                  struct error *error);

#endif
