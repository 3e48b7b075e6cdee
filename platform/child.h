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

/* Sends the signal after a short delay, since Ctrl-C reaches the child too and it may end by
 * itself. SIGKILL follows if it still runs some seconds later. */
void child_stop(struct child *child, int signal_number, uint64_t now);

void child_watch(const struct child *child, struct pollset *pollset);
void child_serve(struct child *child, uint64_t now);
bool child_has_ended(const struct child *child);

/* As a shell gives it: 128 and the number, if a signal ended it. */
int child_status(const struct child *child);

/* Whether we had to send it a signal. */
bool child_was_stopped(const struct child *child);

#endif
