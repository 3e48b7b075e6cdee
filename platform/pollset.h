/* What a live module's one loop sleeps on. Each unit adds its descriptors and its next deadline.
 * After a wake-up every unit simply tries its work, none of which blocks, so the order in which
 * input is taken does not depend on which descriptor fired. */
#ifndef PLATFORM_POLLSET_H
#define PLATFORM_POLLSET_H

#include <poll.h>

#include "util/minmax.h"
#include "vfdemu.h"

enum { WATCH_CAPACITY = 128 };

struct watch {
    struct pollfd items[WATCH_CAPACITY];
    size_t count;
    vfd_time deadline; /* by the wall clock; begin with VFD_NEVER */
};

/* Ignores a descriptor of -1. */
static inline void watch_add(struct watch *watch, int descriptor, int events)
{
    if (descriptor >= 0 && watch->count < WATCH_CAPACITY)
        watch->items[watch->count++] = (struct pollfd){descriptor, (short)events, 0};
}

static inline void watch_until(struct watch *watch, vfd_time deadline)
{
    watch->deadline = earlier(watch->deadline, deadline);
}

#endif
