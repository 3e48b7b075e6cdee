/* libuv's timers count whole milliseconds, and on Linux they stop while the machine is suspended.
 */
#include <stdlib.h>
#include <sys/timerfd.h>
#include <time.h>

#include "platform/posix/internal.h"

struct alarm {
    int timer;
    struct watch *watch;
};

uint64_t alarm_clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (uint64_t)now.tv_sec * DURATION_SECOND + (uint64_t)now.tv_nsec;
}

struct alarm *alarm_open(struct loop *loop)
{
    struct alarm *alarm = malloc(sizeof *alarm);
    if (!alarm)
        return NULL;
    alarm->timer = timerfd_create(CLOCK_BOOTTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    if ((alarm->watch = watch_open(loop, alarm->timer)))
        return alarm;
    alarm_close(alarm);
    return NULL;
}

void alarm_close(struct alarm *alarm)
{
    handle_close(alarm->watch);
    descriptor_close(alarm->timer);
    free(alarm);
}

void alarm_set(struct alarm *alarm, uint64_t due)
{
    struct itimerspec setting = {0};
    if (due != DURATION_NEVER)
        setting.it_value =
            (struct timespec){(time_t)(due / DURATION_SECOND), (long)(due % DURATION_SECOND)};
    timerfd_settime(alarm->timer, TFD_TIMER_ABSTIME, &setting, NULL);
}
