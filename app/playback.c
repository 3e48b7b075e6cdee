#include "app/playback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/seek_index.h"

#define LOOP_HOLD VFD_SECOND /* on the wall clock, at the last picture */
#define SLOWEST (1.0 / 1048576)
#define FASTEST 1048576.0

enum { SKIPS = 20 };

struct playback {
    struct seek_index *index;
    struct playback_state transport;
    bool cut_short;     /* by --at, so nothing runs on past the end */
    bool touched;       /* by the user */
    vfd_time last_tick; /* on the wall clock; 0 if it has been standing */
    vfd_time held;      /* at the end of a loop */
    char *name;
};

static vfd_time module_time(const struct playback *show)
{
    return vfd_now(seek_index_module(show->index));
}

static bool at_end(const struct playback *show)
{
    return show->transport.position == show->transport.length;
}

static bool go_to(struct playback *show, vfd_time time, struct error *error)
{
    struct playback_state *transport = &show->transport;
    transport->position = time < transport->length ? time : transport->length;
    show->held = 0;
    bool arrived =
        seek_index_seek(show->index, show->cut_short ? transport->position : time, error);
    transport->paused |= !arrived;
    return arrived;
}

/* A blink or a saver goes on after the trace has ended. */
static bool has_ended(const struct playback *show)
{
    return at_end(show) && !show->transport.loops &&
           (show->cut_short || vfd_next_change(seek_index_module(show->index)) == VFD_NEVER);
}

bool playback_advance(struct playback *show, vfd_time now, struct error *error)
{
    struct playback_state *transport = &show->transport;
    vfd_time elapsed = show->last_tick ? now - show->last_tick : 0;
    show->last_tick = transport->paused ? 0 : now;
    if (transport->paused)
        return true;
    vfd_time held = at_end(show) ? show->held + elapsed : 0;
    if (transport->loops && held >= LOOP_HOLD)
        return go_to(show, 0, error);

    vfd_time time = module_time(show);
    time += (vfd_time)fmin((double)elapsed * transport->speed, (double)VFD_TIME_LIMIT);
    if (!go_to(show, time < VFD_TIME_LIMIT ? time : VFD_TIME_LIMIT, error))
        return false;
    show->held = held;
    transport->paused = has_ended(show);
    return true;
}

vfd_time playback_next_change(const struct playback *show)
{
    if (show->transport.paused)
        return VFD_NEVER;
    if (!at_end(show) || show->transport.loops)
        return 0;
    double ahead = (double)(vfd_next_change(seek_index_module(show->index)) - module_time(show));
    return (vfd_time)fmin(ahead / show->transport.speed, (double)VFD_TIME_LIMIT);
}

bool playback_is_over(const struct playback *show)
{
    return !show->touched && has_ended(show);
}

/* ---- The transport ---- */

/* Both stay put if there is none. */
static vfd_time next_flag(const struct playback_state *transport)
{
    for (size_t i = 0; i < transport->marker_count; i++)
        if (transport->markers[i].time > transport->position)
            return transport->markers[i].time;
    return transport->position;
}

static vfd_time previous_flag(const struct playback_state *transport)
{
    for (size_t i = transport->marker_count; i-- > 0;)
        if (transport->markers[i].time < transport->position)
            return transport->markers[i].time;
    return transport->position;
}

/* Where an action leads, or VFD_NEVER if it leads nowhere. */
static vfd_time destination(const struct playback *show, const struct ui_request *request)
{
    const struct playback_state *transport = &show->transport;
    vfd_time skip = transport->length / SKIPS;
    switch (request->action) {
    case ACTION_PAUSE:
        return transport->paused && has_ended(show) ? 0 : VFD_NEVER;
    case ACTION_STEP_BACK:
        return seek_index_history(show->index)->previous_end;
    case ACTION_DIAGNOSTIC:
        return next_flag(transport);
    case ACTION_DIAGNOSTIC_BACK:
        return previous_flag(transport);
    case ACTION_SKIP:
        return transport->position + skip;
    case ACTION_SKIP_BACK:
        return transport->position > skip ? transport->position - skip : 0;
    case ACTION_START:
    case ACTION_RESET:
        return 0;
    case ACTION_END:
        return transport->length;
    case ACTION_SEEK:
        return (vfd_time)(request->fraction * (double)transport->length);
    default:
        return VFD_NEVER;
    }
}

static void set_controls(struct playback_state *transport, enum ui_action action)
{
    switch (action) {
    case ACTION_PAUSE:
        transport->paused = !transport->paused;
        break;
    case ACTION_STEP:
    case ACTION_STEP_BACK:
    case ACTION_DIAGNOSTIC:
    case ACTION_DIAGNOSTIC_BACK:
    case ACTION_SEEK:
        transport->paused = true;
        break;
    case ACTION_RESET:
        transport->paused = false;
        break;
    case ACTION_FASTER:
        transport->speed = fmin(transport->speed * 2, FASTEST);
        break;
    case ACTION_SLOWER:
        transport->speed = fmax(transport->speed / 2, SLOWEST);
        break;
    case ACTION_TRUE_SPEED:
        transport->speed = 1;
        break;
    case ACTION_LOOP:
        transport->loops = !transport->loops;
        transport->paused &= !transport->loops;
        break;
    default:
        break;
    }
}

bool playback_handle(struct playback *show, const struct ui_request *request, struct error *error)
{
    vfd_time time = destination(show, request);
    if (show->transport.paused)
        show->last_tick = 0;
    show->touched = true;
    set_controls(&show->transport, request->action);
    if (request->action == ACTION_STEP)
        return seek_index_step(show->index, error) && go_to(show, module_time(show), error);
    return time == VFD_NEVER || go_to(show, time, error);
}

/* ---- Opening ---- */

void playback_set_scene(const struct playback *show, struct view_model *scene)
{
    scene->module = seek_index_module(show->index);
    scene->history = seek_index_history(show->index);
    scene->playback = &show->transport;
    scene->trace_name = show->name;
}

static bool cue(struct playback *show, const struct options *options, struct error *error)
{
    struct playback_state *transport = &show->transport;
    show->cut_short = options->settings.at != VFD_NEVER;
    transport->length = seek_index_length(show->index);
    transport->speed = options->settings.speed > 0 ? options->settings.speed : 1;
    transport->loops = options->settings.loop;
    transport->paused = show->cut_short && !options->settings.loop;
    transport->markers = seek_index_markers(show->index, &transport->marker_count);
    return go_to(show, transport->paused ? transport->length : 0, error);
}

struct playback *playback_open(const char *path, const struct options *options, struct error *error)
{
    struct playback *show = calloc(1, sizeof *show);
    if (!show || !(show->name = strdup(strcmp(path, "-") == 0 ? "standard input" : basename(path))))
        error_set(error, "out of memory");
    else if ((show->index = seek_index_open(path, options, error)) && cue(show, options, error))
        return show;
    playback_close(show);
    return NULL;
}

void playback_close(struct playback *show)
{
    if (!show)
        return;
    seek_index_close(show->index);
    free(show->name);
    free(show);
}
