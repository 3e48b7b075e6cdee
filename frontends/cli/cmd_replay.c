/* vfdemu replay. A file is played through before its view opens, which finds its length and any
 * error. A pipe may never end, so it is played while the view shows what has come. */
#include <stdlib.h>

#include "frontends/cli/commands.h"
#include "frontends/common/args/args.h"
#include "frontends/common/outputs.h"
#include "frontends/common/trace_file.h"
#include "frontends/common/view/view.h"
#include "platform/clock.h"
#include "platform/file_watch.h"
#include "platform/input.h"
#include "platform/log.h"
#include "util/minmax.h"

/* The longest that reading a pipe may hold up the drawing and the keys. */
#define READING_TIME (15 * VFD_MS)

static enum session_status read_briefly(struct trace_file *file, struct error *error)
{
    vfd_time deadline = clock_now() + READING_TIME;
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING && clock_now() < deadline)
        status = trace_file_step(file, error);
    return status;
}

struct replay {
    const struct options *options;
    struct loop *loop;
    struct trace_file file;
    struct view *view;

    /* For --watch. */
    struct file_watch *watch;
    struct error failure; /* why `file` is not the latest version */
    int status;           /* of the latest version */
};

static bool open_file(struct trace_file *file, const struct options *options, struct error *error)
{
    struct session_options wanted = {.seekable = view_is_watched(options),
                                     .expect = options->expect};
    if (!trace_file_open(file, options->arguments[0], &options->settings, wanted, error))
        return false;
    if (file->is_regular || !view_is_watched(options))
        return trace_file_play_outputs(file, options, error);
    file->progress_due = VFD_NEVER;
    return (file->outputs = outputs_open(options, session_module(file->session), error)) &&
           read_briefly(file, error) != SESSION_FAILED;
}

/* With nobody watching, a view has only the last picture to print. */
static struct view_source source_of(const struct replay *replay)
{
    return view_is_watched(replay->options)
               ? (struct view_source){.file = &replay->file}
               : (struct view_source){.live = session_module(replay->file.session)};
}

/* The old version stays on the glass unless the new one plays to its end. */
static bool reload(struct replay *replay, struct error *error)
{
    struct trace_file old = replay->file;
    bool played = open_file(&replay->file, replay->options, &replay->failure);
    replay->status = trace_file_status(&replay->file, played);
    view_set_status(replay->view,
                    (struct view_status){.failure = played ? NULL : replay->failure.message});
    if (!played) {
        log_message("%s", replay->failure.message);
        trace_file_close(&replay->file);
        replay->file = old;
        return true;
    }
    bool shown = view_show(replay->view, source_of(replay), error);
    trace_file_close(&old);
    return shown;
}

/* A window stays until it is closed; a terminal is given back when there is no more to see. */
static bool show(struct replay *replay, struct error *error)
{
    struct trace_file *file = &replay->file;
    bool stays = view_choose(replay->options) == VIEW_WINDOW || replay->watch;
    while (!loop_take_signal(replay->loop)) {
        if (replay->watch && args_input_has_changed(replay->watch) && !reload(replay, error))
            return false;
        enum session_status status = read_briefly(file, error);
        if (status == SESSION_FAILED ||
            (status == SESSION_DONE && stays && !trace_file_commit(file, error)))
            return false;
        vfd_time timeout = view_draw(replay->view);
        if (!stays && view_replay_is_over(replay->view))
            break;
        bool needs_input = status == SESSION_NEEDS_INPUT;
        if (status != SESSION_DONE)
            timeout = needs_input ? time_min(timeout, trace_file_timeout(file)) : 0;
        input_watch(file->input, needs_input ? replay->loop : NULL);
        if (view_wait(replay->view, timeout) == VIEW_QUIT)
            break;
    }
    return true;
}

static bool play(struct replay *replay, struct error *error)
{
    const struct options *options = replay->options;
    struct trace_file *file = &replay->file;
    if ((options->watch && !(replay->watch = file_watch_open(replay->loop, error))) ||
        !open_file(file, options, error) ||
        !(replay->view = view_open(options, replay->loop, source_of(replay), error)))
        return false;
    if (options->watch)
        replay->status = trace_file_status(file, true);
    bool shown = !(view_is_watched(options) || options->watch) ||
                 (loop_catch_signals(replay->loop, error) && show(replay, error));
    view_close(replay->view);

    /* If the user left before a pipe ended, the outputs show all that had come. */
    if (shown && !session_timeline(file->session).complete)
        vfd_finish(session_module(file->session), options->settings.at);
    return shown && trace_file_commit(file, error);
}

int command_replay(struct options *options, struct error *error)
{
    struct replay replay = {.options = options, .loop = loop_open(error)};
    bool played = replay.loop && play(&replay, error);
    int status = played && options->watch ? replay.status : trace_file_status(&replay.file, played);
    trace_file_close(&replay.file);
    file_watch_close(replay.watch);
    loop_close(replay.loop);
    return status;
}
