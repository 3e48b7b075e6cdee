#include "platform/clock.h"

#include <time.h>

vfd_time clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (vfd_time)now.tv_sec * VFD_SECOND + (vfd_time)now.tv_nsec;
}
