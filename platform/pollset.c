#include "platform/pollset.h"

#include <stdlib.h>

#include "util/minmax.h"

enum { WAKER_COUNT = 2 };

void pollset_add(struct pollset *pollset, int descriptor, int events)
{
    if (descriptor >= 0 && pollset->count < POLLSET_CAPACITY)
        pollset->items[pollset->count++] = (struct pollfd){descriptor, (short)events, 0};
}

void pollset_until(struct pollset *pollset, uint64_t deadline)
{
    pollset->deadline = time_min(pollset->deadline, deadline);
}

void poll_with_timeout(struct pollfd *descriptors, size_t count, const int wakers[2],
                       uint64_t timeout)
{
    struct pollfd *all = calloc(count + WAKER_COUNT, sizeof *all);
    for (size_t i = 0; i < count; i++)
        descriptors[i].revents = 0;
    if (!all)
        return;
    for (size_t i = 0; i < count + WAKER_COUNT; i++)
        all[i] = i < count ? descriptors[i] : (struct pollfd){wakers[i - count], POLLIN, 0};

    struct timespec span = {(time_t)(timeout / DURATION_SECOND), (long)(timeout % DURATION_SECOND)};
    if (ppoll(all, count + WAKER_COUNT, timeout == DURATION_NEVER ? NULL : &span, NULL) > 0)
        for (size_t i = 0; i < count; i++)
            descriptors[i].revents = all[i].revents;
    free(all);
}
