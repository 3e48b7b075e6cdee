/* The PROGRAM of `run -- PROGRAM`. There is one at a time. */
#ifndef PLATFORM_CHILD_H
#define PLATFORM_CHILD_H

#include <sys/types.h>

#include "platform/pollset.h"

/* All zeros is no child, and may be given to any of the functions. */
struct child {
    pid_t id;
    bool running;
    bool signalled; /* by us */
    int status;     /* once it has ended, as a shell gives it: 128 + N for signal N */
    int sigchld;    /* a descriptor */
    int next_signal;
    uint64_t signal_due;
};

/* It shares our standard streams and our environment. */
bool child_start(struct child *child, char *const *arguments, struct error *error);
void child_kill(struct child *child);

/* Sends the signal after a short delay, since Ctrl-C reaches the child too and it may end by
 * itself. SIGKILL follows if it still runs some seconds later. */
void child_stop(struct child *child, int signal_number, uint64_t now);

void child_watch(const struct child *child, struct pollset *pollset);
void child_serve(struct child *child, uint64_t now);

#endif
