/* What gcc, clang and the linker say of a sketch that they cannot build. */
#ifndef FRONTENDS_SKETCH_COMPILER_ERRORS_H
#define FRONTENDS_SKETCH_COMPILER_ERRORS_H

#include "frontends/sketch/project.h"

/* The first name that the first error quotes. It is empty if there is none. */
struct path compiler_errors_name(const char *messages);

/* Leaves out the lines that only lead through the files in `cache`. */
void compiler_errors_print(const char *messages, const char *cache, struct writer *out);

/* Sets the error to the first of them, and for a missing header to what to do. Returns false. */
bool compiler_errors_explain(const char *messages, const struct project *project,
                             struct error *error);

#endif
