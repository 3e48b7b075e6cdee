/* An event loop, for one thread. Its callbacks only note what has happened. After a wake-up every
 * unit tries its work, none of which blocks, so the order in which input is taken is the caller's
 * and does not depend on what woke the loop. */
#ifndef PLATFORM_LOOP_H
#define PLATFORM_LOOP_H

#include "util/duration.h"

struct loop;

/* Close all that was opened on a loop before the loop itself. Closing accepts NULL. */
struct loop *loop_open(struct error *error);
void loop_close(struct loop *loop);

/* The time that a live module follows, in nanoseconds, from 0 unless it is set. It keeps running
 * while the process is stopped or the machine is suspended. */
uint64_t loop_now(const struct loop *loop);
void loop_set_now(struct loop *loop, uint64_t now);

/* The next wait, and only that one, ends at this time at the latest. */
void loop_wake_at(struct loop *loop, uint64_t time);

/* Sleeps until something happens, for at most `timeout` nanoseconds or DURATION_NEVER. */
void loop_wait(struct loop *loop, uint64_t timeout);

/* From any thread: ends the present wait, or the next. */
void loop_interrupt(struct loop *loop);

/* Takes SIGINT, SIGTERM and the other signals that are sent to end a process as requests to stop.
 * Once the loop is closed they are held back, so that none cuts short the process's own ending. */
bool loop_catch_signals(struct loop *loop, struct error *error);

/* The first of those to have come since the last call, or 0. */
int loop_take_signal(struct loop *loop);

#endif
