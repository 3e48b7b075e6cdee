/* A view shows a live module or a replay. A file dropped on a live view plays in its place, while
 * the live module keeps running unseen. */
#include "frontends/common/view/view.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/advice/advice.h"
#include "app/export.h"
#include "app/live/follower.h"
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
    bool is_watched;
    struct view_backend *backend; /* NULL if nobody is watching */
    struct view_model model;
    struct frame *shown; /* NULL if the screen must be painted afresh */
    struct view_status status;
    struct button_move move;
    char *suggestion; /* in words, or NULL */

    /* A live module. Its history and its past are kept only if somebody is watching. */
    vfd *live;
    struct history history;
    struct history_recorder recorder;
    struct follower *follower;
    struct playback past; /* has a session only during a pause */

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

/* A pipe's is sought only at its end, since each new piece would start the trials again. */
static const char *word_suggestion(struct view *view)
{
    struct session *replay = view->playback.session;
    const struct advice *advice = replay ? NULL : view->status.suggestion;
    if (replay && session_timeline(replay).complete)
        advice = session_suggestion(replay);
    struct writer words = {0};
    advice_print(advice, &words);
    free(view->suggestion);
    view->suggestion = advice ? writer_take(&words, NULL) : NULL;
    return view->suggestion;
}

static void update_model(struct view *view)
{
    struct view_model *model = &view->model;
    struct session *replay = view->playback.session;
    const struct playback *playback = replay ? &view->playback : &view->past;
    struct view_status status = view->live && replay ? (struct view_status){0} : view->status;
    const struct string_list *buttons = &view->options->settings.buttons;
    if (view->past.session)
        playback_measure(&view->past);
    *model = (struct view_model){.module = view->live,
                                 .history = &view->history,
                                 .playback = playback->session ? &playback->state : NULL,
                                 .trace_name = replay ? view->trace_name : NULL,
                                 .style = model->style,
                                 .whole_run = replay ? session_module(replay) : view->live,
                                 .failure = status.failure,
                                 .suggestion = word_suggestion(view),
                                 .state = status.state,
                                 .buttons = buttons->items,
                                 .button_count = replay ? 0 : buttons->count,
                                 .pressed = status.pressed};
    if (replay || playback->state.position < playback->state.length) {
        model->module = session_timeline(playback->session).module;
        model->history = session_timeline(playback->session).history;
    }
}

/* Shows a replay, or with NULL the live module, and closes any file that was dropped before. */
static bool set_replay(struct view *view, const struct trace_file *file,
                       const struct settings *settings, struct error *error)
{
    struct playback playback = {0};
    if (file && !playback_init(&playback, file->session, settings, error))
        return false;
    view->playback = playback;
    if (file)
        snprintf(view->trace_name, sizeof view->trace_name, "%s",
                 strcmp(file->name, "<stdin>") == 0 ? "standard input"
                                                    : path_base_name(file->name));
    update_model(view);
    if (view->backend)
        view->backend->ops->module_changed(view->backend);
    forget_shown(view);
    trace_file_close(&view->dropped);
    return true;
}

static void forget_live(struct view *view)
{
    history_detach(&view->recorder);
    follower_close(view->follower);
    view->recorder = (struct history_recorder){0};
    view->history = (struct history){0};
    view->follower = NULL;
    view->past = (struct playback){0};
}

bool view_show(struct view *view, struct view_source source, struct error *error)
{
    forget_live(view);
    view->status.suggestion = NULL; /* it was the old module's */
    view->live = source.live;
    if (!set_replay(view, source.file, &view->options->settings, error))
        return false;
    if (!view->live || !view->is_watched)
        return true;
    history_attach(&view->recorder, view->live, &view->history);
    return (view->follower = follower_open(view->live, error)) != NULL;
}

static bool open_backend(struct view *view, bool take_keys, struct error *error)
{
    view->backend = view->kind == VIEW_WINDOW
                        ? window_open(view->loop, &view->model, view->options->inspect, error)
                        : terminal_open(view->loop, &view->model, take_keys, error);
    return view->backend != NULL;
}

struct view *view_open(const struct options *options, struct loop *loop, struct view_source source,
                       struct error *error)
{
    struct view *view = error_if_null(calloc(1, sizeof *view), error);
    if (!view)
        return NULL;
    view->options = options;
    view->loop = loop;
    view->kind = view_choose(options);
    view->is_watched = view_is_watched(options);
    if (view_show(view, source, error) &&
        settings_style(&options->settings, &view->model.style, error) &&
        (!view->is_watched || open_backend(view, !source.host_has_keyboard, error)))
        return view;
    forget_live(view);
    free(view->suggestion);
    free(view);
    return NULL;
}

static void set_paused(struct view *view, bool paused)
{
    struct error ignored; /* its records are in memory, which can always be read */
    if (!paused)
        view->past = (struct playback){0};
    else if (view->follower && !view->past.session)
        playback_init_paused(&view->past, follower_session(view->follower), &ignored);
}

void view_set_status(struct view *view, struct view_status status)
{
    view->status = status;
    set_paused(view, status.paused);
    update_model(view);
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
    forget_live(view);
    trace_file_close(&view->dropped);
    free(view->suggestion);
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
    vfd_time change = view->past.session ? VFD_NEVER : vfd_next_change(view->live);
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
    update_model(view);
    struct frame *glass = frame_of_glass(view->model.module);
    if (!glass)
        return FRAME_TIME;
    bool changed = !view->shown || !frame_equal(glass, view->shown);
    free(view->shown);
    view->shown = glass;
    return time_min(backend->ops->draw(backend, glass, changed), next_change(view));
}

void view_draw_now(struct view *view)
{
    if (view->backend)
        view->backend->painted_at = 0;
    view_draw(view);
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
    options.settings.picture = (struct picture_settings){.fit_if_large = true};
    if (!trace_file_open(&file, path, &options.settings, (struct session_options){.seekable = true},
                         error) ||
        !trace_file_play_outputs(&file, &options, error) ||
        !set_replay(view, &file, &options.settings, error)) {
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
        return !view->live || !view->playback.session || set_replay(view, NULL, NULL, error);
    default:
        return playback_handle(view->playback.session ? &view->playback : &view->past, request,
                               error);
    }
}

/* What the live module's owner is to do. Any move along the timeline pauses the run. */
static enum view_request request_for_live(const struct view *view, enum ui_action action)
{
    if (action == ACTION_RESTART || action == ACTION_RESET)
        return action == ACTION_RESTART ? VIEW_RESTART : VIEW_RESET;
    if (action == ACTION_PAUSE && view->past.session)
        return VIEW_RESUME;
    return action >= ACTION_PAUSE ? VIEW_PAUSE : VIEW_CONTINUE;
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
    view->move = request.move;
    if (request.action == ACTION_BUTTON)
        return VIEW_BUTTON;
    enum view_request wanted =
        view->playback.session ? VIEW_CONTINUE : request_for_live(view, request.action);
    bool moves = wanted == VIEW_PAUSE && request.action != ACTION_PAUSE;
    if (moves)
        set_paused(view, true);

    struct error error;
    if ((wanted == VIEW_CONTINUE || moves) && !handle_request(view, &request, &error))
        notify(view, error.message);
    forget_shown(view);
    return wanted;
}

struct button_move view_button_move(const struct view *view)
{
    return view->move;
}
