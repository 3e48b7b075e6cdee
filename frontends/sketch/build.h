/* Makes a program of the command line's SKETCH, or says why it cannot. */
#ifndef FRONTENDS_SKETCH_BUILD_H
#define FRONTENDS_SKETCH_BUILD_H

#include "frontends/sketch/compile.h"

struct build {
    struct target target; /* it has a board even after a failure */
    struct compilation compilation;
};

/* It tells the user of any board that it chooses, and prints the compiler's errors in full. The
 * `error` is then the first of them, and what to do. Free the build even if this fails. */
bool build_sketch(struct build *build, const struct options *options, struct error *error);
void build_free(struct build *build);

#endif
