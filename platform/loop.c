#include "platform/loop.h"

#include <errno.h>
#include <stdlib.h>
#include <uv.h>

#include "platform/clock.h"
#include "platform/internal.h"
#include "util/minmax.h"

enum { MAX_SIGNALS = 8 };

struct loop {
    uv_loop_t uv;
    uv_async_t interrupt;
    struct alarm *alarm;
    uint64_t origin, deadline;
    size_t signal_count;
    uv_signal_t signals[MAX_SIGNALS];
    int caught;
};

bool succeeded(int result)
{
    if (result < 0)
        errno = errno_from_uv(result);
    return result >= 0;
}

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

void handle_close(void *handle)
{
    if (handle)
        uv_close(handle, free_handle);
}

static void on_interrupt(uv_async_t *handle)
{
    loop_wake_at(handle->loop->data, 0);
}

struct loop *loop_open(struct error *error)
{
    occupy_standard_streams(); /* libuv aborts if it is given one of their numbers */
    struct loop *loop = calloc(1, sizeof *loop);
    if (!loop || !succeeded(uv_loop_init(&loop->uv))) {
        error_set_errno(error, "cannot make an event loop");
        free(loop);
        return NULL;
    }
    loop->uv.data = loop;
    uv_async_init(&loop->uv, &loop->interrupt,
                  on_interrupt); /* it cannot fail once the loop exists */
    loop->deadline = DURATION_NEVER;
    loop_set_now(loop, 0);
    if ((loop->alarm = alarm_open(loop)))
        return loop;
    error_set_errno(error, "cannot make a timer");
    loop_close(loop);
    return NULL;
}

void loop_close(struct loop *loop)
{
    if (!loop)
        return;
    for (size_t i = 0; i < loop->signal_count; i++) {
        signal_set_blocked(loop->signals[i].signum, true);
        uv_close((uv_handle_t *)&loop->signals[i], NULL);
    }
    if (loop->alarm)
        alarm_close(loop->alarm);
    uv_close((uv_handle_t *)&loop->interrupt, NULL);
    uv_run(&loop->uv, UV_RUN_DEFAULT);
    uv_loop_close(&loop->uv);
    free(loop);
}

uv_loop_t *loop_uv(struct loop *loop)
{
    return &loop->uv;
}

/* ---- Time ---- */

uint64_t clock_now(void)
{
    return uv_hrtime();
}

uint64_t loop_now(const struct loop *loop)
{
    return alarm_clock_now() - loop->origin;
}

void loop_set_now(struct loop *loop, uint64_t now)
{
    loop->origin = alarm_clock_now() - now;
}

void loop_wake_at(struct loop *loop, uint64_t time)
{
    loop->deadline = time_min(loop->deadline, time);
}

void loop_interrupt(struct loop *loop)
{
    uv_async_send(&loop->interrupt);
}

void loop_poll(struct loop *loop)
{
    uv_run(&loop->uv, UV_RUN_NOWAIT);
}

void loop_wait(struct loop *loop, uint64_t timeout)
{
    loop_poll(loop); /* libuv would sleep on after a callback that was pending from before */
    uint64_t now = loop_now(loop);
    if (timeout <= DURATION_LIMIT)
        loop_wake_at(loop, now + timeout);
    if (loop->deadline > now) {
        alarm_set(loop->alarm,
                  loop->deadline > DURATION_LIMIT ? DURATION_NEVER : loop->origin + loop->deadline);
        uv_run(&loop->uv, UV_RUN_ONCE);
    }
    loop->deadline = DURATION_NEVER;
}

/* ---- Signals ---- */

static void on_signal(uv_signal_t *handle, int number)
{
    struct loop *loop = handle->loop->data;
    loop->caught = loop->caught ? loop->caught : number;
    loop_wake_at(loop, 0);
}

bool loop_catch_signals(struct loop *loop, struct error *error)
{
    for (int number;
         loop->signal_count < MAX_SIGNALS && (number = stop_signal(loop->signal_count));) {
        uv_signal_t *handle = &loop->signals[loop->signal_count];
        if (!succeeded(uv_signal_init(&loop->uv, handle)))
            return error_set_errno(error, "cannot catch signals");
        loop->signal_count++;
        uv_signal_start(handle, on_signal, number);
        signal_set_blocked(number, false); /* whoever started us may have left it blocked */
    }
    return true;
}

int loop_take_signal(struct loop *loop)
{
    int number = loop->caught;
    loop->caught = 0;
    return number;
}
