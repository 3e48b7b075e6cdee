/* Compiles and links a project, its libraries and our core with the computer's own C++ compiler. */
#ifndef FRONTENDS_SKETCH_COMPILE_H
#define FRONTENDS_SKETCH_COMPILE_H

#include "frontends/sketch/cache.h"
#include "frontends/sketch/project.h"

struct target {
    const struct sketch_board *board;
    bool is_old_cpp; /* C++14 in place of C++17 */
    bool hides_chip; /* leaves out the macros that promise an AVR's registers */
};

struct compilation {
    struct path program;
    struct list inputs; /* the user's files that were read, or would have been */
    char *messages;     /* all that the tools have said */
};

/* Only what has changed is compiled. Free the result even if this fails. */
bool compile_project(const struct project *project, const struct target *target,
                     const struct cache *cache, struct compilation *result);
void compilation_free(struct compilation *compilation);

#endif
