/* The PROGRAM of `run -- PROGRAM`. There is one at a time. */
#ifndef PLATFORM_CHILD_H
#define PLATFORM_CHILD_H

#include <sys/types.h>

#include "platform/pollset.h"

/* Any more are left for the next round of signals. */
enum { MAX_PROCESSES = 1024 };

struct process_list {
    size_t count;
    pid_t ids[MAX_PROCESSES];
};

/* All zeros is no child, and may be given to any of the functions. */
struct child {
    pid_t id;
    bool exited;
    bool running;   /* it has not exited, or it is being stopped and has descendants left */
    bool signalled; /* by us */
    int status;     /* once it has ended, as a shell gives it: 128 + N for signal N */
    int sigchld;    /* a descriptor */
    int next_signal;
    uint64_t signal_due;
    struct process_list inherited; /* ours before it started, as after `tee log & exec vfdemu` */
};

/* It shares our standard streams and our environment. */
bool child_start(struct child *child, char *const *arguments, struct error *error);
void child_kill(struct child *child);

/* Signals the child and its descendants after a short delay, since Ctrl-C reaches them too and they
 * may end by themselves. SIGKILL follows for those that still run some seconds later. */
void child_stop(struct child *child, int signal_number, uint64_t now);

void child_watch(const struct child *child, struct pollset *pollset);
void child_serve(struct child *child, uint64_t now);

#endif
