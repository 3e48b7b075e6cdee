/* The parts of a line of strace's output, whichever of -f, -t, -r, -i, -n, -x and -y it ran with.
 */
#ifndef FORMATS_TRACE_READERS_STRACE_LINE_H
#define FORMATS_TRACE_READERS_STRACE_LINE_H

#include "formats/trace/tokenizer.h"

enum stamp { STAMP_NONE, STAMP_CLOCK, STAMP_RELATIVE };

struct strace_line {
    uint64_t pid; /* 0 if it is not shown */
    enum stamp stamp;
    int64_t time;
    struct span call; /* empty if the line begins none */
    bool resumed;     /* it ends a call that an earlier line began */
    bool exited;
    const char *rest; /* the arguments */
};

struct strace_line strace_line_at(const char *at);

/* A descriptor, with the path that -y adds to it or else "". */
bool scan_descriptor(const char **at, uint64_t *descriptor, struct excerpt *path);

/* The first string in the rest of the line; "" if there is none. */
struct excerpt first_string(const char *at);

/* ") = 18". A failure or an unknown result is -1. */
bool scan_result(const char **at, int64_t *result);

/* The result at the end of this line, if it has one. */
bool find_result(const char *at, int64_t *result);

#endif
