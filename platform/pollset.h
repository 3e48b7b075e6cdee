/* What an event loop sleeps on. Each unit adds its descriptors and its next deadline. After a
 * wake-up every unit tries its work, none of which blocks, so the order in which input is taken
 * does not depend on which descriptor fired. */
#ifndef PLATFORM_POLLSET_H
#define PLATFORM_POLLSET_H

#include <poll.h>
#include <stddef.h>

#include "util/duration.h"

enum { POLLSET_CAPACITY = 128 };

struct pollset {
    struct pollfd items[POLLSET_CAPACITY];
    size_t count;
    uint64_t deadline; /* by the wall clock; begin with DURATION_NEVER */
};

/* Ignores a descriptor of -1. */
void pollset_add(struct pollset *pollset, int descriptor, int events);
void pollset_until(struct pollset *pollset, uint64_t deadline);

/* Sleeps until a descriptor is ready, for at most `timeout` nanoseconds or DURATION_NEVER. */
void pollset_wait(struct pollset *pollset, uint64_t timeout);

#endif
