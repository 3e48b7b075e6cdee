/* The lines of strace's output, whichever of -f, -t, -r, -i, -n, -x and -y it ran with, and the
 * files that their descriptors stand for. */
#ifndef FORMATS_TRACE_READERS_STRACE_CALLS_H
#define FORMATS_TRACE_READERS_STRACE_CALLS_H

#include "formats/trace/tokenizer.h"

enum strace_stamp { STAMP_NONE, STAMP_CLOCK, STAMP_RELATIVE };

struct strace_line {
    uint64_t pid; /* 0 if it is not shown */
    enum strace_stamp stamp;
    int64_t time;
    struct span call; /* empty if the line begins none */
    bool resumed;     /* it ends a call that an earlier line began */
    bool exited;
    const char *rest; /* the arguments */
};

struct strace_line strace_line_at(const char *at);

/* ") = 18". A failure or an unknown result is -1. */
bool strace_scan_result(const char **at, int64_t *result);

/* The result at the end of this line, if it has one. */
bool strace_find_result(const char *at, int64_t *result);

enum { STRACE_MAX_FILES = 256, STRACE_MAX_UNFINISHED = 16 };

struct traced_file {
    uint64_t pid, descriptor;
    struct excerpt name;
    bool is_port;  /* or could well be */
    bool is_guess; /* nothing is known of it */
};

/* Followed through the calls that open, copy and close them. A log need not say which processes
 * share descriptors, so one that a process did not open is taken to be another's. Zero at first. */
struct strace_files {
    struct traced_file files[STRACE_MAX_FILES];
    size_t count;
    struct traced_file unfinished[STRACE_MAX_UNFINISHED]; /* waiting for their descriptors */
    size_t unfinished_count;
    bool shows_opens;
};

void strace_files_follow(struct strace_files *files, const struct strace_line *line);

/* The file that is the first argument of the line's call. */
struct traced_file strace_file_of(const struct strace_files *files, const struct strace_line *line);

#endif
