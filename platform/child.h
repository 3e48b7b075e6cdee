/* The PROGRAM of `run -- PROGRAM`. There is one at a time. */
#ifndef PLATFORM_CHILD_H
#define PLATFORM_CHILD_H

#include "platform/loop.h"

/* All zeros is no child, and may be given to any of the functions. */
struct child {
    bool started;
    bool running;   /* it has not exited, or it is being stopped and has descendants left */
    bool signalled; /* by us */
    int status;     /* once it has ended, as a shell gives it: 128 + N for signal N */
    struct child_process *process;
};

/* It shares our standard streams and our environment. Close it even if this fails. */
bool child_start(struct child *child, struct loop *loop, char *const *arguments,
                 struct error *error);

/* Kills what still runs. */
void child_close(struct child *child);

/* Signals the child and its descendants after a short delay, since Ctrl-C reaches them too and they
 * may end by themselves. They are killed if they still run some seconds later. */
void child_stop(struct child *child, int signal_number);

/* Call on every turn. Only this and child_stop() change the fields. */
void child_serve(struct child *child);

#endif
