#include "platform/wall_clock.h"

#include <sys/timerfd.h>
#include <time.h>

#include "platform/fd.h"

static vfd_time since_boot(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (vfd_time)now.tv_sec * VFD_SECOND + (vfd_time)now.tv_nsec;
}

bool wall_clock_start(struct wall_clock *clock, struct error *error)
{
    clock->origin = since_boot();
    clock->alarm = timerfd_create(CLOCK_BOOTTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    return clock->alarm >= 0 || error_set_errno(error, "cannot make a timer");
}

void wall_clock_stop(struct wall_clock *clock)
{
    fd_close(&clock->alarm);
}

vfd_time wall_clock_now(const struct wall_clock *clock)
{
    return since_boot() - clock->origin;
}

void wall_clock_set_alarm(const struct wall_clock *clock, struct pollset *pollset)
{
    if (pollset->deadline > VFD_TIME_LIMIT)
        return;
    vfd_time due = clock->origin + pollset->deadline;
    struct itimerspec setting = {
        .it_value = {(time_t)(due / VFD_SECOND), (long)(due % VFD_SECOND)}};
    timerfd_settime(clock->alarm, TFD_TIMER_ABSTIME, &setting, NULL);
    pollset_add(pollset, clock->alarm, POLLIN);
}
