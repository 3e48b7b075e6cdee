#include "app/live/live_clock.h"

#include "util/minmax.h"

/* Changes that come closer together than this are handled in one wake-up, at their exact times. */
#define MIN_INTERVAL VFD_MS

/* A host does not say when its next byte is due. */
#define HOST_INTERVAL (10 * VFD_MS)

/* Moves time towards `until`, and returns whether its work was done before that. */
typedef bool step_function(struct live_clock *clock, vfd_time until);

static bool run_with_samples(struct live_clock *clock, step_function *step, vfd_time until)
{
    vfd *module = tx_queue_module(clock->queue);
    until = time_max(time_min(until, VFD_TIME_LIMIT), vfd_now(module));
    while (true) {
        vfd_time sample = clock->next_sample ? clock->next_sample(clock->sampler) : VFD_NEVER;
        bool done = step(clock, time_max(time_min(until, sample), vfd_now(module)));
        if (vfd_now(module) >= sample)
            clock->sample(clock->sampler);
        if (done || sample >= until)
            return done;
    }
}

void live_clock_reset(struct live_clock *clock)
{
    if (clock->host && clock->host->interruptible)
        clock->host = NULL;
    tx_queue_reset_now(clock->queue);
}

/* A client's first byte must not land in the windows and modes that the host set up, so the module
 * is reset first. Waiting for that puts time briefly ahead of the caller's clock. */
static void interrupt_host(struct live_clock *clock)
{
    if (!clock->host || !clock->host->interruptible || tx_queue_is_empty(clock->queue))
        return;
    vfd *module = tx_queue_module(clock->queue);
    clock->host = NULL;
    vfd_act(module, VFD_RESET, 0, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_advance(module, vfd_get_status(module).link_free);
    vfd_await_ready(module, VFD_NEVER);
}

static bool host_is_running(const struct live_clock *clock)
{
    return clock->host && !clock->host_has_ended;
}

static bool send_queued(struct live_clock *clock, vfd_time until)
{
    interrupt_host(clock);
    return tx_queue_send(clock->queue, until);
}

static bool advance(struct live_clock *clock, vfd_time until)
{
    vfd *module = tx_queue_module(clock->queue);
    send_queued(clock, until);
    if (host_is_running(clock))
        clock->host_has_ended = !clock->host->run(clock->host->context, until);
    vfd_advance(module, time_max(until, vfd_now(module)));
    return false;
}

static bool finish(struct live_clock *clock, vfd_time until)
{
    return send_queued(clock, until) && vfd_finish(tx_queue_module(clock->queue), until);
}

void live_clock_advance(struct live_clock *clock, vfd_time until)
{
    run_with_samples(clock, advance, until);
}

bool live_clock_send(struct live_clock *clock, vfd_time until)
{
    return run_with_samples(clock, send_queued, until);
}

bool live_clock_finish(struct live_clock *clock, vfd_time until)
{
    return run_with_samples(clock, finish, until);
}

vfd_time live_clock_next_change(const struct live_clock *clock)
{
    vfd_time now = vfd_now(tx_queue_module(clock->queue));
    vfd_time change = tx_queue_next_change(clock->queue);
    if (host_is_running(clock))
        change = time_min(change, now + HOST_INTERVAL);
    return time_max(change, now + MIN_INTERVAL);
}
