/* vfdemu replay. A file is played through before its view opens, which finds its length and any
 * error. A pipe may never end, so it is played while the view shows what has come. */
#include <stdlib.h>

#include "frontends/cli/commands.h"
#include "frontends/common/outputs.h"
#include "frontends/common/trace_file.h"
#include "frontends/common/view/view.h"
#include "platform/clock.h"
#include "platform/input.h"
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

/* A window stays until it is closed; a terminal is given back when there is no more to see. */
static bool show(struct view *view, struct loop *loop, struct trace_file *file, bool in_window,
                 struct error *error)
{
    if (!loop_catch_signals(loop, error))
        return false;
    while (!loop_take_signal(loop)) {
        enum session_status status = read_briefly(file, error);
        if (status == SESSION_FAILED ||
            (status == SESSION_DONE && in_window && !trace_file_commit(file, error)))
            return false;
        vfd_time timeout = view_draw(view);
        if (!in_window && view_replay_is_over(view))
            break;
        bool needs_input = status == SESSION_NEEDS_INPUT;
        if (status != SESSION_DONE)
            timeout = needs_input ? time_min(timeout, trace_file_timeout(file)) : 0;
        input_watch(file->input, needs_input ? loop : NULL);
        if (view_wait(view, timeout) == VIEW_QUIT)
            break;
    }
    return true;
}

static bool start_reading(struct trace_file *file, const struct options *options,
                          struct error *error)
{
    if (file->is_regular || !view_is_watched(options))
        return trace_file_play_outputs(file, options, error);
    file->progress_due = VFD_NEVER;
    return (file->outputs = outputs_open(options, session_module(file->session), error)) &&
           read_briefly(file, error) != SESSION_FAILED;
}

static bool replay(struct loop *loop, struct trace_file *file, const struct options *options,
                   struct error *error)
{
    if (!start_reading(file, options, error))
        return false;
    vfd *module = session_module(file->session);
    bool watched = view_is_watched(options);
    struct view *view = watched ? view_open(options, loop, NULL, file, error)
                                : view_open(options, loop, module, NULL, error);
    bool shown =
        view && (!watched || show(view, loop, file, view_choose(options) == VIEW_WINDOW, error));
    view_close(view);

    /* If the user left before a pipe ended, the outputs show all that had come. */
    if (shown && !session_timeline(file->session).complete)
        vfd_finish(module, options->settings.at);
    return shown && trace_file_commit(file, error);
}

int command_replay(struct options *options, struct error *error)
{
    struct session_options wanted = {.seekable = view_is_watched(options),
                                     .expect = options->expect};
    struct loop *loop = loop_open(error);
    if (!loop)
        return EXIT_TROUBLE;
    struct trace_file file;
    bool played =
        trace_file_open(&file, options->arguments[0], &options->settings, wanted, error) &&
        replay(loop, &file, options, error);
    int status = trace_file_status(&file, played);
    trace_file_close(&file);
    loop_close(loop);
    return status;
}
