/* A trace played into a session, and the timeline's controls. */
#include <math.h>

#include "frontends/web/c/bridge.h"
#include "util/minmax.h"

static bool open_session(struct web_run *run, const char *name, struct session_options options)
{
    options.name = web_keep(run, name);
    options.environment = web_environment;
    run->session = session_open(&run->settings, &options, &web_error);
    return run->session;
}

/* Unless it `lists` as it plays, its listing is had from web_list_part(). */
EXPORTED bool web_replay_open(struct web_run *run, const char *name, bool lists)
{
    struct session_options options = {.seekable = true,
                                      .brief_history = !lists,
                                      .check = true,
                                      .notes = &run->notes,
                                      .print_entry = lists ? web_print_entry : NULL,
                                      .listing = &run->listing};
    return open_session(run, name, options);
}

/* The run only converts the trace, to its output. */
EXPORTED bool web_conversion_open(struct web_run *run, const char *name, enum convert_format format)
{
    struct session_options options = {0};
    options.convert[format] = &run->output;
    options.convert_paths[format] = web_keep(run, name);
    return open_session(run, name, options);
}

/* No bytes end the input. */
EXPORTED void web_replay_feed(struct web_run *run, const void *bytes, size_t count)
{
    if (count)
        session_feed(run->session, bytes, count);
    else
        session_end_input(run->session);
}

/* The bytes before an error are still on their way. vfd_finish() would also judge them as a whole.
 */
static void execute_what_was_sent(vfd *module)
{
    while (module && !vfd_get_status(module).idle && vfd_next_change(module) < VFD_TIME_LIMIT)
        vfd_advance(module, vfd_next_change(module));
}

EXPORTED enum session_status web_replay_run(struct web_run *run)
{
    enum session_status status = session_run(run->session, VFD_NEVER, &web_error);
    if (!run->module)
        run->shown = run->module = session_module(run->session);
    if (status == SESSION_FAILED)
        execute_what_was_sent(run->module);
    return status;
}

EXPORTED const char *web_parts(const struct web_run *run)
{
    struct json *json = reply_begin('[');
    struct session_part part;
    for (size_t i = 0; session_get_part(run->session, i, &part); i++) {
        json_open(json, NULL, '{');
        json_number(json, "time", (double)part.time);
        json_number(json, "offset", (double)part.offset);
        json_close(json, '}');
    }
    return reply_end(json, ']');
}

EXPORTED bool web_list_part(struct web_run *run, size_t number)
{
    return session_list_part(run->session, number, web_print_entry, &run->listing, &web_error);
}

/* ---- The timeline. Until a control is used, the glass follows the end of the trace. ---- */

static bool is_following(const struct web_run *run)
{
    return !run->playback.session;
}

static bool pause_at(struct web_run *run, vfd_time time)
{
    if (is_following(run) &&
        !playback_init(&run->playback, run->session, &run->settings, &web_error)) {
        run->playback.session = NULL;
        return false;
    }
    run->shown = session_timeline(run->session).module;
    run->playback.state.paused = true;
    return session_seek(run->session, time, &web_error) &&
           playback_advance(&run->playback, 0, &web_error);
}

EXPORTED bool web_seek(struct web_run *run, double time)
{
    return pause_at(run, (vfd_time)fmin(fmax(time, 0), (double)vfd_now(run->module)));
}

/* The numbers are those of src/run.ts. */
EXPORTED bool web_control(struct web_run *run, int control)
{
    static const enum ui_action actions[] = {ACTION_PAUSE, ACTION_STEP, ACTION_STEP_BACK};
    return (!is_following(run) || pause_at(run, vfd_now(run->module))) &&
           playback_handle(&run->playback, &(struct ui_request){.action = actions[control]},
                           &web_error);
}

EXPORTED bool web_play(struct web_run *run, double now, double speed)
{
    run->playback.state.speed = speed;
    return is_following(run) || playback_advance(&run->playback, (vfd_time)now, &web_error);
}

EXPORTED const char *web_position(const struct web_run *run)
{
    vfd_time length = vfd_now(run->module);
    struct playback_state state = {
        .position = time_min(vfd_now(run->shown), length), .length = length, .speed = 1};
    char text[VIEW_MODEL_TEXT_SIZE];
    view_model_format_position(&state, text);
    struct json *json = reply_begin('{');
    json_number(json, "time", (double)state.position);
    json_number(json, "length", (double)length);
    json_string(json, "text", text);
    json_bool(json, "playing", !is_following(run) && !run->playback.state.paused);
    return reply_end(json, '}');
}

/* Where the diagnostics are, in thousandths of the length. Each place comes once for a severity. */
EXPORTED const char *web_markers(const struct web_run *run)
{
    struct timeline timeline = run->session ? session_timeline(run->session) : (struct timeline){0};
    double last[] = {[VFD_MISTAKE] = -1, [VFD_HINT] = -1};
    struct json *json = reply_begin('[');
    for (size_t i = 0; i < timeline.marker_count; i++) {
        struct timeline_marker marker = timeline.markers[i];
        double place = round(1000 * (double)marker.time / fmax((double)timeline.length, 1));
        if (place == last[marker.severity])
            continue;
        json_open(json, NULL, '{');
        json_number(json, "place", last[marker.severity] = place);
        json_string(json, "severity", marker.severity == VFD_HINT ? "hint" : "mistake");
        json_close(json, '}');
    }
    return reply_end(json, ']');
}

/* Writes to the output. */
EXPORTED void web_write_header(struct web_run *run)
{
    session_write_header(run->session, &run->output);
}
