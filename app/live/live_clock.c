#include "app/live/live_clock.h"

#include "util/minmax.h"

/* Changes that come closer together than this are taken in one stride, at their exact times. */
#define SHORTEST_STRIDE VFD_MS

/* A player does not say when its next byte is due. */
#define PRELUDE_STRIDE (10 * VFD_MS)

/* Moves time towards `until`, and returns whether its work was done before that. */
typedef bool mover(struct pace *pace, vfd_time until);

static bool move(struct pace *pace, mover *step, vfd_time until)
{
    vfd *module = tx_queue_module(pace->queue);
    until = time_max(time_min(until, VFD_TIME_LIMIT), vfd_now(module));
    while (true) {
        vfd_time sample = outputs_next_sample(pace->outputs);
        bool done = step(pace, time_max(time_min(until, sample), vfd_now(module)));
        if (vfd_now(module) >= sample)
            outputs_sample(pace->outputs);
        if (done || sample >= until)
            return done;
    }
}

void pace_drop_prelude(struct pace *pace)
{
    if (pace->prelude)
        player_close(pace->prelude);
    pace->prelude = NULL;
}

/* A client's first byte must not land in the prelude's windows and modes. It finds the module
 * ready, which puts time ahead of the wall clock for a moment. */
static void yield_to_client(struct pace *pace)
{
    if (!pace->prelude || tx_queue_is_empty(pace->queue))
        return;
    vfd *module = tx_queue_module(pace->queue);
    pace_drop_prelude(pace);
    vfd_act(module, VFD_RESET, 0, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_advance(module, vfd_get_status(module).link_free);
    vfd_await_ready(module, VFD_NEVER);
}

static bool prelude_is_playing(const struct pace *pace)
{
    return pace->prelude && !pace->prelude_is_over;
}

static bool send_feed(struct pace *pace, vfd_time until)
{
    yield_to_client(pace);
    return tx_queue_send(pace->queue, until);
}

static bool play(struct pace *pace, vfd_time until)
{
    vfd *module = tx_queue_module(pace->queue);
    struct error ignored; /* the prelude is the program's own, and tested */
    send_feed(pace, until);
    if (prelude_is_playing(pace))
        pace->prelude_is_over = player_run(pace->prelude, until, &ignored) != PLAYER_PAUSED;
    vfd_advance(module, time_max(until, vfd_now(module)));
    return false;
}

static bool finish(struct pace *pace, vfd_time until)
{
    return send_feed(pace, until) && vfd_finish(tx_queue_module(pace->queue), until);
}

void pace_advance(struct pace *pace, vfd_time until)
{
    move(pace, play, until);
}

bool pace_send(struct pace *pace, vfd_time until)
{
    return move(pace, send_feed, until);
}

bool pace_finish(struct pace *pace, vfd_time until)
{
    return move(pace, finish, until);
}

vfd_time pace_next_change(const struct pace *pace)
{
    vfd_time now = vfd_now(tx_queue_module(pace->queue));
    vfd_time change = tx_queue_next_change(pace->queue);
    if (prelude_is_playing(pace))
        change = time_min(change, now + PRELUDE_STRIDE);
    return time_max(change, now + SHORTEST_STRIDE);
}
