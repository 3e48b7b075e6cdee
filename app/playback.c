#include "app/playback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/seek_index.h"

#define LOOP_HOLD VFD_SECOND /* on the wall clock, at the last picture */
#define SLOWEST (1.0 / 1048576)
#define FASTEST 1048576.0

enum { SKIPS = 20 };

struct show {
    struct reel *reel;
    struct transport transport;
    bool cut_short;     /* by --at, so nothing runs on past the end */
    bool touched;       /* by the user */
    vfd_time last_tick; /* on the wall clock; 0 if it has been standing */
    vfd_time held;      /* at the end of a loop */
    char *name;
};

static vfd_time module_time(const struct show *show)
{
    return vfd_now(reel_module(show->reel));
}

static bool at_end(const struct show *show)
{
    return show->transport.position == show->transport.length;
}

static bool go_to(struct show *show, vfd_time time, struct failure *failure)
{
    struct transport *transport = &show->transport;
    transport->position = time < transport->length ? time : transport->length;
    show->held = 0;
    bool arrived = reel_seek(show->reel, show->cut_short ? transport->position : time, failure);
    transport->paused |= !arrived;
    return arrived;
}

/* A blink or a saver goes on after the trace has ended. */
static bool has_ended(const struct show *show)
{
    return at_end(show) && !show->transport.loops &&
           (show->cut_short || vfd_next_change(reel_module(show->reel)) == VFD_NEVER);
}

bool show_advance(struct show *show, vfd_time now, struct failure *failure)
{
    struct transport *transport = &show->transport;
    vfd_time elapsed = show->last_tick ? now - show->last_tick : 0;
    show->last_tick = transport->paused ? 0 : now;
    if (transport->paused)
        return true;
    vfd_time held = at_end(show) ? show->held + elapsed : 0;
    if (transport->loops && held >= LOOP_HOLD)
        return go_to(show, 0, failure);

    vfd_time time = module_time(show);
    time += (vfd_time)fmin((double)elapsed * transport->speed, (double)VFD_TIME_LIMIT);
    if (!go_to(show, time < VFD_TIME_LIMIT ? time : VFD_TIME_LIMIT, failure))
        return false;
    show->held = held;
    transport->paused = has_ended(show);
    return true;
}

vfd_time show_next_change(const struct show *show)
{
    if (show->transport.paused)
        return VFD_NEVER;
    if (!at_end(show) || show->transport.loops)
        return 0;
    double ahead = (double)(vfd_next_change(reel_module(show->reel)) - module_time(show));
    return (vfd_time)fmin(ahead / show->transport.speed, (double)VFD_TIME_LIMIT);
}

bool show_is_over(const struct show *show)
{
    return !show->touched && has_ended(show);
}

/* ---- The transport ---- */

/* Both stay put if there is none. */
static vfd_time next_flag(const struct transport *transport)
{
    for (size_t i = 0; i < transport->flag_count; i++)
        if (transport->flags[i].time > transport->position)
            return transport->flags[i].time;
    return transport->position;
}

static vfd_time previous_flag(const struct transport *transport)
{
    for (size_t i = transport->flag_count; i-- > 0;)
        if (transport->flags[i].time < transport->position)
            return transport->flags[i].time;
    return transport->position;
}

/* Where an action leads, or VFD_NEVER if it leads nowhere. */
static vfd_time destination(const struct show *show, const struct request *request)
{
    const struct transport *transport = &show->transport;
    vfd_time skip = transport->length / SKIPS;
    switch (request->action) {
    case ACTION_PAUSE:
        return transport->paused && has_ended(show) ? 0 : VFD_NEVER;
    case ACTION_STEP_BACK:
        return reel_journal(show->reel)->previous_end;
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
        return (vfd_time)(request->part * (double)transport->length);
    default:
        return VFD_NEVER;
    }
}

static void set_controls(struct transport *transport, enum action action)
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

bool show_obey(struct show *show, const struct request *request, struct failure *failure)
{
    vfd_time time = destination(show, request);
    if (show->transport.paused)
        show->last_tick = 0;
    show->touched = true;
    set_controls(&show->transport, request->action);
    if (request->action == ACTION_STEP)
        return reel_step(show->reel, failure) && go_to(show, module_time(show), failure);
    return time == VFD_NEVER || go_to(show, time, failure);
}

/* ---- Opening ---- */

void show_set_scene(const struct show *show, struct scene *scene)
{
    scene->module = reel_module(show->reel);
    scene->journal = reel_journal(show->reel);
    scene->transport = &show->transport;
    scene->trace = show->name;
}

static bool cue(struct show *show, const struct options *options, struct failure *failure)
{
    struct transport *transport = &show->transport;
    show->cut_short = options->at != VFD_NEVER;
    transport->length = reel_length(show->reel);
    transport->speed = options->speed > 0 ? options->speed : 1;
    transport->loops = options->loop;
    transport->paused = show->cut_short && !options->loop;
    transport->flags = reel_flags(show->reel, &transport->flag_count);
    return go_to(show, transport->paused ? transport->length : 0, failure);
}

struct show *show_open(const char *path, const struct options *options, struct failure *failure)
{
    struct show *show = calloc(1, sizeof *show);
    if (!show || !(show->name = strdup(strcmp(path, "-") == 0 ? "standard input" : basename(path))))
        error_set(failure, "out of memory");
    else if ((show->reel = reel_open(path, options, failure)) && cue(show, options, failure))
        return show;
    show_close(show);
    return NULL;
}

void show_close(struct show *show)
{
    if (!show)
        return;
    reel_close(show->reel);
    free(show->name);
    free(show);
}
