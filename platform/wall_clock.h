/* The time that a live module follows. It is read, never summed, so it cannot drift, and it runs on
 * while the process is stopped or the machine is suspended. */
#ifndef PLATFORM_WALL_CLOCK_H
#define PLATFORM_WALL_CLOCK_H

#include "platform/pollset.h"
#include "util/error.h"

struct wall_clock {
    vfd_time origin;
    int alarm; /* a descriptor */
};

/* Starts it at 0. */
bool wall_clock_start(struct wall_clock *clock, struct error *error);
void wall_clock_stop(struct wall_clock *clock);
vfd_time wall_clock_now(const struct wall_clock *clock);

/* Adds a descriptor that wakes the watch at its deadline. A timeout would not count a suspend. */
void wall_clock_set_alarm(const struct wall_clock *clock, struct pollset *pollset);

#endif
