/* A runner on this computer: its clock, its view, its control socket, its outputs, and for a module
 * with ports the PROGRAM that uses them. */
#ifndef FRONTENDS_COMMON_LIVE_LIVE_H
#define FRONTENDS_COMMON_LIVE_LIVE_H

#include "app/live/runner.h"
#include "frontends/common/options.h"

/* Runs until it is over, a signal comes or the user quits, and returns the exit status. There are
 * ports if `host` is NULL or a demo. Otherwise the first operand names the host. */
int live_run(const struct options *options, vfd *module, const struct host *host,
             struct error *error);

/* Whether somebody can look while it runs, or it has --watch. If not, a host runs as fast as it
 * can. */
bool live_is_watched(const struct options *options);

/* ---- The steps of live_run(), for a caller that has a loop and signal handlers of its own ---- */

struct live;

/* All these calls must come from one thread, and their errors go to `error`. */
struct live *live_open(const struct options *options, vfd *module, const struct host *host,
                       struct error *error);
void live_close(struct live *live);
struct runner *live_runner(const struct live *live);

/* Does what is due. Returns false once the run is over. */
bool live_turn(struct live *live);

/* Draws, and attends to the user. If it may `sleep`, it does so until the next turn is due; if not,
 * it returns how long the caller may. It never calls the host. */
vfd_time live_wait(struct live *live, bool sleep);

/* Ends that sleep. This one call may come from any thread. */
void live_wake(struct live *live);

/* Makes the next turn the last. */
void live_stop(struct live *live);

/* Stops the host and closes the view; then writes the results, and returns the exit status. */
void live_end(struct live *live);
int live_commit(struct live *live);

#endif
