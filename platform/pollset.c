/* The one place where a view waits. */
#include "platform/pollset.h"

#include <stdlib.h>

enum { WAKER_COUNT = 2 };

void poll_with_timeout(struct pollfd *descriptors, size_t count, const int wakers[2],
                       vfd_time timeout)
{
    struct pollfd *all = calloc(count + WAKER_COUNT, sizeof *all);
    for (size_t i = 0; i < count; i++)
        descriptors[i].revents = 0;
    if (!all)
        return;
    for (size_t i = 0; i < count + WAKER_COUNT; i++)
        all[i] = i < count ? descriptors[i] : (struct pollfd){wakers[i - count], POLLIN, 0};

    struct timespec span = {(time_t)(timeout / VFD_SECOND), (long)(timeout % VFD_SECOND)};
    if (ppoll(all, count + WAKER_COUNT, timeout == VFD_NEVER ? NULL : &span, NULL) > 0)
        for (size_t i = 0; i < count; i++)
            descriptors[i].revents = all[i].revents;
    free(all);
}
