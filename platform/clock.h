/* Real time, in nanoseconds. */
#ifndef PLATFORM_CLOCK_H
#define PLATFORM_CLOCK_H

#include "platform/pollset.h"

/* Monotonic, from an arbitrary origin. */
uint64_t clock_now(void);

/* The time that a live module follows. It keeps running while the process is stopped or the machine
 * is suspended. */
struct wall_clock {
    uint64_t origin;
    int timer; /* a timerfd, or -1 */
};

/* Starts it at 0. */
bool wall_clock_start(struct wall_clock *clock, struct error *error);
void wall_clock_stop(struct wall_clock *clock);
uint64_t wall_clock_now(const struct wall_clock *clock);

/* Adds a timer for the pollset's deadline, since poll()'s own timeout stops during a suspend. */
void wall_clock_set_alarm(const struct wall_clock *clock, struct pollset *pollset);

#endif
