/* Stands in for this folder on a system that has no platform/worker.h. */
#include "frontends/common/program.h"

int program_sketch(struct options *options, struct error *error)
{
    (void)options;
    error_set(error, "sketch is missing on this system; run it on Linux, or under WSL");
    return EXIT_TROUBLE;
}
