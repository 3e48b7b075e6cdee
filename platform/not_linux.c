/* Linked in place of linux/ on every other system. On macOS and Windows, libuv's clock counts the
 * time that the machine sleeps. */
#include <stdlib.h>
#include <uv.h>

#include "platform/internal.h"

struct alarm {
    uv_timer_t timer;
};

uint64_t alarm_clock_now(void)
{
    return uv_hrtime();
}

struct alarm *alarm_open(struct loop *loop)
{
    struct alarm *alarm = malloc(sizeof *alarm);
    if (alarm)
        uv_timer_init(loop_uv(loop), &alarm->timer);
    return alarm;
}

void alarm_close(struct alarm *alarm)
{
    handle_close(alarm);
}

/* A timer that is due already runs before the loop sleeps, and would not wake it. */
static void on_timer(uv_timer_t *timer)
{
    uv_stop(timer->loop);
}

void alarm_set(struct alarm *alarm, uint64_t due)
{
    uint64_t now = uv_hrtime();
    uv_update_time(alarm->timer.loop);
    uv_timer_start(&alarm->timer, on_timer, due > now ? (due - now) / DURATION_MS + 1 : 0, 0);
}

int unnamed_file_open(const char *dir)
{
    (void)dir;
    return -1;
}

bool unnamed_file_link(int file, const char *path)
{
    (void)file, (void)path;
    return false;
}
