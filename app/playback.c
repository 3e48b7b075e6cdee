#include "app/playback.h"

#include <math.h>

#include "util/minmax.h"

#define LOOP_HOLD VFD_SECOND /* how long a loop shows its last picture */
#define SLOWEST (1.0 / 1048576)
#define FASTEST 1048576.0

enum { SKIPS = 20 }; /* from one end to the other */

static struct timeline timeline(const struct playback *playback)
{
    return session_timeline(playback->session);
}

static vfd_time module_time(const struct playback *playback)
{
    return vfd_now(timeline(playback).module);
}

static bool at_end(const struct playback *playback)
{
    return timeline(playback).complete && playback->state.position == timeline(playback).length;
}

void playback_measure(struct playback *playback)
{
    playback->state.start = timeline(playback).start;
    playback->state.length = timeline(playback).length;
    playback->state.marker_count = timeline(playback).marker_count;
}

static bool seek(struct playback *playback, vfd_time time, struct error *error)
{
    struct playback_state *state = &playback->state;
    playback_measure(playback);
    time = time_max(time, state->start);
    state->position = time_min(time, state->length);
    playback->held = 0;
    bool arrived = session_seek(playback->session, time_min(time, playback->limit), error);
    state->paused |= !arrived;
    return arrived;
}

bool playback_init(struct playback *playback, struct session *session,
                   const struct settings *settings, struct error *error)
{
    *playback = (struct playback){
        .session = session,
        .limit = settings->at,
        .state = {.speed = settings_speed(settings),
                  .loops = settings->loop,
                  .paused = settings->at != VFD_NEVER && !settings->loop,
                  .markers = session_timeline(session).markers},
    };
    if (playback->limit != VFD_NEVER)
        playback->limit += timeline(playback).start;
    return seek(playback, playback->state.paused ? playback->limit : 0, error);
}

bool playback_init_paused(struct playback *playback, struct session *session, struct error *error)
{
    *playback = (struct playback){
        .session = session,
        .limit = VFD_NEVER,
        .state = {.paused = true, .markers = session_timeline(session).markers},
    };
    return seek(playback, timeline(playback).length, error);
}

/* A blink or a screen saver goes on after the end of the trace. */
static bool has_ended(const struct playback *playback)
{
    return at_end(playback) && !playback->state.loops &&
           (playback->limit != VFD_NEVER ||
            vfd_next_change(timeline(playback).module) == VFD_NEVER);
}

bool playback_advance(struct playback *playback, vfd_time now, struct error *error)
{
    struct playback_state *state = &playback->state;
    vfd_time elapsed = pace_tick(&playback->pace, now, state->speed);
    playback->pace.running = !state->paused;
    if (state->paused) /* new input may still change what is shown */
        return seek(playback, module_time(playback), error);
    vfd_time held = at_end(playback) ? playback->held + pace_real_time(elapsed, state->speed) : 0;
    if (state->loops && held >= LOOP_HOLD)
        return seek(playback, 0, error);

    if (!seek(playback, time_min(module_time(playback) + elapsed, VFD_TIME_LIMIT), error))
        return false;
    playback->held = held;
    state->paused = has_ended(playback);
    return true;
}

vfd_time playback_next_change(const struct playback *playback)
{
    if (playback->state.paused)
        return VFD_NEVER;
    if (playback->state.position < playback->state.length ||
        (playback->state.loops && at_end(playback)))
        return 0;
    vfd_time change = vfd_next_change(timeline(playback).module);
    if (change == VFD_NEVER)
        return VFD_NEVER;
    return pace_real_time(change - module_time(playback), playback->state.speed);
}

bool playback_is_over(const struct playback *playback)
{
    return !playback->touched && has_ended(playback);
}

/* ---- The controls ---- */

/* Both give the present position if there is none. */
static vfd_time next_marker(const struct playback_state *state)
{
    for (size_t i = 0; i < state->marker_count; i++)
        if (state->markers[i].time > state->position)
            return state->markers[i].time;
    return state->position;
}

static vfd_time previous_marker(const struct playback_state *state)
{
    for (size_t i = state->marker_count; i-- > 0;)
        if (state->markers[i].time < state->position)
            return state->markers[i].time;
    return state->position;
}

/* The time that an action seeks to, or VFD_NEVER if it does not seek. */
static vfd_time destination(const struct playback *playback, const struct ui_request *request)
{
    const struct playback_state *state = &playback->state;
    vfd_time skip = (state->length - state->start) / SKIPS;
    switch (request->action) {
    case ACTION_PAUSE:
        return state->paused && has_ended(playback) ? 0 : VFD_NEVER;
    case ACTION_STEP_BACK:
        return timeline(playback).history->previous_end;
    case ACTION_DIAGNOSTIC:
        return next_marker(state);
    case ACTION_DIAGNOSTIC_BACK:
        return previous_marker(state);
    case ACTION_SKIP:
        return time_min(state->position + skip, state->length);
    case ACTION_SKIP_BACK:
        return state->position > skip ? state->position - skip : 0;
    case ACTION_START:
    case ACTION_RESTART:
    case ACTION_RESET:
        return 0;
    case ACTION_END:
        return state->length;
    case ACTION_SEEK:
        return state->start +
               (vfd_time)(request->fraction * (double)(state->length - state->start));
    default:
        return VFD_NEVER;
    }
}

static void set_controls(struct playback_state *state, enum ui_action action)
{
    switch (action) {
    case ACTION_PAUSE:
        state->paused = !state->paused;
        break;
    case ACTION_STEP:
    case ACTION_STEP_BACK:
    case ACTION_DIAGNOSTIC:
    case ACTION_DIAGNOSTIC_BACK:
    case ACTION_SEEK:
        state->paused = true;
        break;
    case ACTION_RESTART:
    case ACTION_RESET:
        state->paused = false;
        break;
    case ACTION_FASTER:
        state->speed = fmin(state->speed * 2, FASTEST);
        break;
    case ACTION_SLOWER:
        state->speed = fmax(state->speed / 2, SLOWEST);
        break;
    case ACTION_TRUE_SPEED:
        state->speed = 1;
        break;
    case ACTION_LOOP:
        state->loops = !state->loops;
        state->paused &= !state->loops;
        break;
    default:
        break;
    }
}

bool playback_handle(struct playback *playback, const struct ui_request *request,
                     struct error *error)
{
    vfd_time time = destination(playback, request);
    if (playback->state.paused)
        playback->pace.running = false;
    playback->touched = true;
    set_controls(&playback->state, request->action);
    if (request->action == ACTION_STEP)
        return session_step(playback->session, error) &&
               seek(playback, module_time(playback), error);
    return time == VFD_NEVER || seek(playback, time, error);
}
