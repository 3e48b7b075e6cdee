#include "platform/pollset.h"

#include "util/minmax.h"

void pollset_add(struct pollset *pollset, int descriptor, int events)
{
    if (descriptor >= 0 && pollset->count < POLLSET_CAPACITY)
        pollset->items[pollset->count++] = (struct pollfd){descriptor, (short)events, 0};
}

void pollset_until(struct pollset *pollset, uint64_t deadline)
{
    pollset->deadline = time_min(pollset->deadline, deadline);
}

void pollset_wait(struct pollset *pollset, uint64_t timeout)
{
    struct timespec span = {(time_t)(timeout / DURATION_SECOND), (long)(timeout % DURATION_SECOND)};
    ppoll(pollset->items, pollset->count, timeout == DURATION_NEVER ? NULL : &span, NULL);
}
