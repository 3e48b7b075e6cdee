/* The C library's clock, in emulated time. As on a chip, it counts from 1970 until it is set. */
#include <sys/time.h>
#include <time.h>

#include "internal.h"

static int64_t start_in_microseconds;

static int64_t microseconds(void)
{
    sketch_poll();
    return start_in_microseconds + (int64_t)(sketch_now() / MICROSECOND);
}

/* These are weak, since many sketches have a variable named `time`. */
__attribute__((weak)) time_t time(time_t *copy)
{
    time_t now = microseconds() / 1000000;
    return copy ? *copy = now : now;
}

__attribute__((weak)) int gettimeofday(struct timeval *now, void *zone)
{
    int64_t count = microseconds();
    (void)zone;
    *now = (struct timeval){count / 1000000, (suseconds_t)(count % 1000000)};
    return 0;
}

/* The computer's own function would set the computer's clock. */
__attribute__((weak)) int settimeofday(const struct timeval *now, const struct timezone *zone)
{
    (void)zone;
    if (now)
        start_in_microseconds += now->tv_sec * INT64_C(1000000) + now->tv_usec - microseconds();
    return 0;
}

void sketch_set_calendar(const char *zone)
{
    struct timespec real;
    timespec_get(&real, TIME_UTC);
    settimeofday(&(struct timeval){.tv_sec = real.tv_sec}, NULL);
    setenv("TZ", zone, 1);
    tzset();
}
