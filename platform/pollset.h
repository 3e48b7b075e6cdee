/* What a live module's one loop sleeps on. Each unit adds its descriptors and its next deadline.
 * After a wake-up every unit simply tries its work, none of which blocks, so the order in which
 * input is taken does not depend on which descriptor fired. */
#ifndef PLATFORM_POLLSET_H
#define PLATFORM_POLLSET_H

#include <poll.h>

#include "util/minmax.h"
#include "vfdemu.h"

enum { POLLSET_CAPACITY = 128 };

struct pollset {
    struct pollfd items[POLLSET_CAPACITY];
    size_t count;
    vfd_time deadline; /* by the wall clock; begin with VFD_NEVER */
};

/* Ignores a descriptor of -1. */
static inline void pollset_add(struct pollset *pollset, int descriptor, int events)
{
    if (descriptor >= 0 && pollset->count < POLLSET_CAPACITY)
        pollset->items[pollset->count++] = (struct pollfd){descriptor, (short)events, 0};
}

static inline void pollset_until(struct pollset *pollset, vfd_time deadline)
{
    pollset->deadline = time_min(pollset->deadline, deadline);
}

/* As poll() with a timeout in nanoseconds or VFD_NEVER, and with up to two more descriptors that
 * are only to wake it. Any that is negative is ignored. */
void poll_with_timeout(struct pollfd *descriptors, size_t count, const int wakers[2],
                       vfd_time timeout);

#endif
