/* A child process that takes turns with us over shared memory, and whose crash does us no harm.
 * worker_self.h is its side. */
#ifndef PLATFORM_WORKER_H
#define PLATFORM_WORKER_H

#include <stddef.h>

#include "util/duration.h"

struct worker;

/* The memory begins as zeros, and outlasts each process. Closing accepts NULL. */
struct worker *worker_open(size_t memory_size, struct error *error);
void worker_close(struct worker *worker);
void *worker_memory(const struct worker *worker);

/* The program has the first turn. What it prints goes to our standard error. A `debugger` is a
 * shell command, which is given the program's path and the terminal; or NULL. */
bool worker_start(struct worker *worker, const char *program, const char *debugger,
                  struct error *error);

/* Kills the process, if there is one. */
void worker_stop(struct worker *worker);

enum worker_event { WORKER_BUSY, WORKER_WAITS, WORKER_ENDED };

/* Waits for our turn, for at most `timeout` nanoseconds; and gives the turn back. */
enum worker_event worker_await(struct worker *worker, uint64_t timeout);
void worker_resume(struct worker *worker);

/* After WORKER_ENDED: its exit status, or minus the signal that killed it. */
int worker_status(const struct worker *worker);

#endif
