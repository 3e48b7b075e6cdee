/* A worker's own side of worker.h. It is compiled into each sketch, with nothing else of ours. */
#ifndef PLATFORM_WORKER_SELF_H
#define PLATFORM_WORKER_SELF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where a worker finds its socket and its memory. */
enum { WORKER_SOCKET = 20, WORKER_MEMORY };

/* The calls that were under way when it died, from the innermost; then zeros. */
struct worker_stack {
    uint64_t addresses[32];
};

/* The shared memory, or NULL if this process was not started as a worker. */
void *worker_self_attach(size_t memory_size);

/* Gives the parent its turn, and waits for the next. Exits if the parent has gone. */
void worker_self_yield(void);

/* From now on a crash fills in `stack`. So does a loop that takes two seconds of the processor's
 * time with no change in `progress`, and the process then sets `is_stuck` and exits. */
void worker_self_guard(struct worker_stack *stack, const volatile uint64_t *progress,
                       volatile bool *is_stuck);

/* Threads, of which one runs at a time. A new one waits until it is switched to, and NULL is the
 * first. Creating returns NULL if it fails. */
struct worker_thread *worker_thread_create(void (*function)(void *context), void *context);
void worker_thread_switch(struct worker_thread *thread);

#endif
