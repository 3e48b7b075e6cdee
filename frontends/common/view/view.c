/* A view shows a live module or a replay. A file dropped on a live view plays in its place, while
 * the live module keeps running unseen. */
#include "frontends/common/view/view.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/export.h"
#include "app/playback.h"
#include "frontends/common/trace_file.h"
#include "frontends/common/view/backend.h"
#include "platform/file.h"
#include "util/minmax.h"
#include "util/path.h"

/* The least time between two paints. Even with the time to paint, it allows 60 a second. */
#define FRAME_TIME (12 * VFD_MS)

/* A busy module changes with every byte, far more often than it can be shown. */
#define SHORTEST_SLEEP (2 * VFD_MS)

enum { SCREENSHOT_NAME_SIZE = 32, MAX_SCREENSHOTS = 99999 };

struct view {
    const struct options *options;
    struct loop *loop;
    enum view_kind kind;
    struct view_backend *backend; /* NULL if nobody is watching */
    struct view_model model;
    struct frame *shown; /* NULL if the screen must be painted afresh */
    vfd *live;
    struct history history; /* of the live module, kept only for a window */
    struct history_recorder recorder;
    struct playback playback;  /* has no session while the live module is shown */
    struct trace_file dropped; /* the file that it plays, if that is the view's own */
    char trace_name[256];
};

enum view_kind view_choose(const struct options *options)
{
    if (options->view != VIEW_DEFAULT)
        return options->view;
    if (options->prints.count || options->outputs.count)
        return VIEW_NONE;
    return window_is_possible() ? VIEW_WINDOW : VIEW_TERMINAL;
}

bool view_is_watched(const struct options *options)
{
    enum view_kind kind = view_choose(options);
    return kind == VIEW_WINDOW || (kind == VIEW_TERMINAL && terminal_is_there());
}

/* ---- Opening and closing ---- */

static void forget_shown(struct view *view)
{
    free(view->shown);
    view->shown = NULL;
}

/* Shows a replay, or with NULL the live module, and closes any file that was dropped before. */
static bool set_source(struct view *view, const struct trace_file *file,
                       const struct settings *settings, struct error *error)
{
    struct playback playback = {0};
    if (file && !playback_init(&playback, file->session, settings, error))
        return false;
    view->playback = playback;
    view->model = (struct view_model){
        .module = view->live, .history = &view->history, .style = view->model.style};
    if (file) {
        const char *name =
            strcmp(file->name, "<stdin>") == 0 ? "standard input" : path_base_name(file->name);
        snprintf(view->trace_name, sizeof view->trace_name, "%s", name);
        view->model.module = session_timeline(file->session).module;
        view->model.history = session_timeline(file->session).history;
        view->model.playback = &view->playback.state;
        view->model.trace_name = view->trace_name;
    }
    if (view->backend)
        view->backend->ops->module_changed(view->backend);
    forget_shown(view);
    trace_file_close(&view->dropped);
    return true;
}

static bool open_backend(struct view *view, struct error *error)
{
    const struct options *options = view->options;
    bool program_has_keyboard = view->live && options->argument_count;
    if (!view_is_watched(options))
        return true;
    view->backend = view->kind == VIEW_WINDOW
                        ? window_open(view->loop, &view->model, options->inspect, error)
                        : terminal_open(view->loop, &view->model, !program_has_keyboard, error);
    return view->backend != NULL;
}

struct view *view_open(const struct options *options, struct loop *loop, vfd *live,
                       const struct trace_file *file, struct error *error)
{
    struct view *view = error_if_null(calloc(1, sizeof *view), error);
    if (!view)
        return NULL;
    view->options = options;
    view->loop = loop;
    view->kind = view_choose(options);
    view->live = live;
    if (!set_source(view, file, &options->settings, error) ||
        !settings_style(&options->settings, &view->model.style, error) ||
        !open_backend(view, error)) {
        free(view);
        return NULL;
    }
    if (live && view->kind == VIEW_WINDOW)
        history_attach(&view->recorder, live, &view->history);
    return view;
}

bool view_replay_is_over(const struct view *view)
{
    return playback_is_over(&view->playback);
}

void view_close(struct view *view)
{
    if (!view)
        return;
    if (view->backend)
        view->backend->ops->close(view->backend);
    if (view->kind == VIEW_TERMINAL)
        terminal_print(&view->model);
    history_detach(&view->recorder);
    trace_file_close(&view->dropped);
    free(view->shown);
    free(view);
}

/* ---- Drawing ---- */

void view_print_glass(const struct options *options, const vfd *module)
{
    struct view_model model = {.module = module};
    struct error ignored; /* the outputs have accepted this style */
    if (view_choose(options) != VIEW_TERMINAL && !options->prints.count &&
        settings_style(&options->settings, &model.style, &ignored))
        terminal_print(&model);
}

static vfd_time next_change(const struct view *view)
{
    if (view->playback.session)
        return time_max(playback_next_change(&view->playback), FRAME_TIME);
    vfd_time change = vfd_next_change(view->live);
    vfd_time now = vfd_now(view->live);
    if (change == VFD_NEVER)
        return VFD_NEVER;
    return change > now + SHORTEST_SLEEP ? change - now : SHORTEST_SLEEP;
}

static void notify(const struct view *view, const char *text)
{
    view->backend->ops->notify(view->backend, text);
}

vfd_time view_draw(struct view *view)
{
    struct view_backend *backend = view->backend;
    if (!backend)
        return VFD_NEVER;
    vfd_time now = clock_now();
    vfd_time next_frame = backend->painted_at + FRAME_TIME;
    if (now < next_frame)
        return next_frame - now;

    struct error error;
    if (view->playback.session && !playback_advance(&view->playback, now, &error))
        notify(view, error.message);
    struct frame *glass = frame_of_glass(view->model.module);
    if (!glass)
        return FRAME_TIME;
    bool changed = !view->shown || !frame_equal(glass, view->shown);
    free(view->shown);
    view->shown = glass;
    return time_min(backend->ops->draw(backend, glass, changed), next_change(view));
}

/* ---- The user's requests ---- */

/* Creating the file is what claims its name, so two programs cannot take the same one. */
static FILE *create_screenshot(char name[SCREENSHOT_NAME_SIZE])
{
    for (int number = 1;; number++) {
        snprintf(name, SCREENSHOT_NAME_SIZE, "vfdemu-%03d.png", number);
        FILE *stream = file_create_new(name);
        if (stream || errno != EEXIST || number == MAX_SCREENSHOTS)
            return stream;
    }
}

static bool take_screenshot(const struct view *view, struct error *error)
{
    char name[SCREENSHOT_NAME_SIZE], text[SCREENSHOT_NAME_SIZE + sizeof "saved "];
    FILE *stream = create_screenshot(name);
    if (!stream)
        return error_set_errno(error, "cannot create %s in the current folder", name);
    struct writer out = file_writer(stream);
    bool saved = export_write(EXPORT_PNG, view->model.module, &view->model.style, &out, error) &&
                 file_flush(stream, name, error);
    if (fclose(stream) != 0 && saved)
        saved = error_set_errno(error, "cannot write %s", name);
    snprintf(text, sizeof text, "saved %s", name);
    if (saved)
        notify(view, text);
    else
        remove(name);
    return saved;
}

/* The options for the module apply to a dropped file, but not those for the first trace. */
static bool play_dropped(struct view *view, const char *path, struct error *error)
{
    struct file_info info = file_info(path);
    if (info.kind != FILE_MISSING && info.kind != FILE_REGULAR)
        return error_set(error, "%s is not a file", path);
    struct options options = *view->options;
    options.settings.at = VFD_NEVER;
    options.settings.format = options.settings.channel = options.settings.setup = NULL;
    options.settings.pins.count = options.settings.sample_rate = 0;
    options.prints.count = options.outputs.count = 0;
    struct trace_file file;
    if (!trace_file_open(&file, path, &options.settings, (struct session_options){.seekable = true},
                         error) ||
        !trace_file_play_outputs(&file, &options, error) ||
        !set_source(view, &file, &options.settings, error)) {
        trace_file_close(&file);
        return false;
    }
    view->dropped = file;
    if (view->live)
        notify(view, "Esc goes back to the live module");
    return true;
}

static bool handle_request(struct view *view, const struct ui_request *request, struct error *error)
{
    struct style *style = &view->model.style;
    switch (request->action) {
    case ACTION_SCREENSHOT:
        return take_screenshot(view, error);
    case ACTION_OPEN:
        return play_dropped(view, request->path, error);
    case ACTION_STYLE:
        style->kind = style->kind == STYLE_TUBE ? STYLE_FLAT : STYLE_TUBE;
        return true;
    case ACTION_FILTER:
        style_next_filter(style);
        return true;
    case ACTION_BACK:
        return !view->live || !view->playback.session || set_source(view, NULL, NULL, error);
    default:
        return !view->playback.session || playback_handle(&view->playback, request, error);
    }
}

enum view_request view_wait(struct view *view, vfd_time timeout)
{
    if (!view->backend) {
        loop_wait(view->loop, timeout);
        return VIEW_CONTINUE;
    }
    struct ui_request request = view->backend->ops->wait(view->backend, timeout);
    if (request.action == ACTION_NONE)
        return VIEW_CONTINUE;
    if (request.action == ACTION_QUIT)
        return VIEW_QUIT;
    if (request.action == ACTION_RESET && !view->playback.session)
        return VIEW_RESET;

    struct error error;
    if (!handle_request(view, &request, &error))
        notify(view, error.message);
    forget_shown(view);
    return VIEW_CONTINUE;
}
