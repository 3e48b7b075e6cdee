/* The PROGRAM of `run -- PROGRAM`. There is one at a time. */
#ifndef PLATFORM_CHILD_H
#define PLATFORM_CHILD_H

#include "platform/pollset.h"
#include "util/error.h"

struct child;

/* It shares our standard streams and our environment. */
struct child *child_start(char *const *arguments, struct error *error);

/* Kills it if it is still running. */
void child_free(struct child *child);

/* Gives it a moment to end by itself, as it may after Ctrl-C, which reaches it too. Then sends the
 * signal, and at last SIGKILL. */
void child_stop(struct child *child, int signal_number, vfd_time now);

void child_watch(const struct child *child, struct pollset *pollset);
void child_serve(struct child *child, vfd_time now);
bool child_has_ended(const struct child *child);

/* As a shell gives it: 128 and the number, if a signal ended it. */
int child_status(const struct child *child);

/* Whether it ended only once it had been sent a signal by us. */
bool child_was_stopped(const struct child *child);

#endif
