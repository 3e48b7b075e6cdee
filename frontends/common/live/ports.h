/* The ways into a live module that the options ask for and the system has, each of them a
 * port of the runner. */
#ifndef FRONTENDS_COMMON_LIVE_PORTS_H
#define FRONTENDS_COMMON_LIVE_PORTS_H

#include "app/live/runner.h"
#include "frontends/common/options.h"
#include "platform/loop.h"

struct ports;

struct ports *ports_open(const struct options *options, struct loop *loop, struct runner *runner,
                         struct error *error);
void ports_close(struct ports *ports);

/* Says on standard error where they are, and what to try. */
void ports_announce(const struct ports *ports);

/* Sets the environment variables by which a PROGRAM finds them. */
bool ports_export(const struct ports *ports, struct error *error);

void ports_watch(const struct ports *ports);

/* For when a PROGRAM has ended: says so if it sent nothing, and which ports it failed to open. */
void ports_report_silence(const struct ports *ports);

#endif
