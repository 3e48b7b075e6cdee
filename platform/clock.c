#include "platform/clock.h"

#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

static uint64_t read_clock(clockid_t id)
{
    struct timespec now;
    clock_gettime(id, &now);
    return (uint64_t)now.tv_sec * DURATION_SECOND + (uint64_t)now.tv_nsec;
}

uint64_t clock_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

bool wall_clock_start(struct wall_clock *clock, struct error *error)
{
    clock->origin = read_clock(CLOCK_BOOTTIME);
    clock->timer = timerfd_create(CLOCK_BOOTTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    return clock->timer >= 0 || error_set_errno(error, "cannot make a timer");
}

void wall_clock_stop(struct wall_clock *clock)
{
    if (clock->timer >= 0)
        close(clock->timer);
}

uint64_t wall_clock_now(const struct wall_clock *clock)
{
    return read_clock(CLOCK_BOOTTIME) - clock->origin;
}

void wall_clock_set_alarm(const struct wall_clock *clock, struct pollset *pollset)
{
    if (pollset->deadline > DURATION_LIMIT)
        return;
    uint64_t due = clock->origin + pollset->deadline;
    struct itimerspec setting = {
        .it_value = {(time_t)(due / DURATION_SECOND), (long)(due % DURATION_SECOND)}};
    timerfd_settime(clock->timer, TFD_TIMER_ABSTIME, &setting, NULL);
    pollset_add(pollset, clock->timer, POLLIN);
}
