/* Why a sketch's process has ended, and where in the user's source. */
#ifndef FRONTENDS_SKETCH_ENDING_H
#define FRONTENDS_SKETCH_ENDING_H

#include "frontends/sketch/compile.h"
#include "frontends/sketch/core/vfdemu/calls.h"

/* `status` is as worker_status() gives it. */
void ending_describe(const struct compilation *build, const struct sketch_shared *shared,
                     int status, struct error *out);

#endif
