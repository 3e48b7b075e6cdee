/* What the descriptors in an strace log stand for, followed through the calls that open, copy and
 * close them. A log need not say which processes share descriptors, so one that a process did not
 * open itself is taken to be another's. */
#ifndef FORMATS_TRACE_READERS_STRACE_FILES_H
#define FORMATS_TRACE_READERS_STRACE_FILES_H

#include "formats/trace/readers/strace_line.h"

enum { MAX_FILES = 256, MAX_UNFINISHED = 16 };

struct traced_file {
    uint64_t pid, descriptor;
    struct excerpt name;
    bool is_port;  /* or could well be */
    bool is_guess; /* nothing is known of it */
};

/* All zeros at first. */
struct strace_files {
    struct traced_file files[MAX_FILES];
    size_t count;
    struct traced_file unfinished[MAX_UNFINISHED]; /* waiting for their descriptors */
    size_t unfinished_count;
    bool shows_opens;
};

void strace_files_follow(struct strace_files *files, const struct strace_line *line);

/* The file that is the first argument of the line's call. */
struct traced_file strace_file_of(const struct strace_files *files, const struct strace_line *line);

#endif
