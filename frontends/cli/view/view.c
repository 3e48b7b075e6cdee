/* A view shows a live module or a replay. A file dropped on a live view plays in its place, while
 * the live module carries on unseen. */
#include "frontends/cli/view/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "app/playback.h"
#include "frontends/cli/picture_file.h"
#include "frontends/cli/view/backend.h"
#include "frontends/cli/view/theatre.h"
#include "platform/log.h"
#include "platform/signals.h"
#include "util/minmax.h"

/* The least between two paintings. With a painting added, it is under a frame at 60 Hz. */
#define FRAME_TIME (12 * VFD_MS)

/* A busy module changes with every byte, far more often than it is worth looking. */
#define SHORTEST_SLEEP (2 * VFD_MS)

struct view {
    const struct options *options;
    enum view_kind kind;
    struct view_backend *backend; /* NULL if nobody is watching */
    struct view_model model;
    struct frame *shown; /* NULL if the screen must be painted afresh */
    vfd *live;
    struct history history; /* of the live module, kept only for a window */
    vfd_listener listener;
    struct playback *show;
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

/* NULL is the live module. */
static void put_on(struct view *view, struct playback *show)
{
    struct playback *old = view->show;
    view->show = show;
    view->model = (struct view_model){
        .module = view->live, .history = &view->history, .style = view->model.style};
    if (show)
        playback_set_scene(show, &view->model);
    if (view->backend)
        view->backend->ops->module_changed(view->backend);
    forget_shown(view);
    playback_close(old);
}

static bool open_screen(struct view *view, struct error *error)
{
    const struct options *options = view->options;
    bool program_has_the_keyboard = view->live && options->argument_count;
    if (!view_is_watched(options))
        return true;
    view->backend = view->kind == VIEW_WINDOW
                        ? window_open(&view->model, options->inspect, error)
                        : terminal_open(&view->model, !program_has_the_keyboard, error);
    return view->backend != NULL;
}

/* It takes over the show, if there is one. */
static struct view *open_view(const struct options *options, vfd *live, struct playback *show,
                              struct error *error)
{
    struct view *view = calloc(1, sizeof *view);
    if (!view) {
        playback_close(show);
        error_set(error, "out of memory");
        return NULL;
    }
    view->options = options;
    view->kind = view_choose(options);
    view->live = live;
    put_on(view, show);
    if (!style_choose(options->settings.style, options->settings.filter, options->settings.scale,
                      &view->model.style, error) ||
        !open_screen(view, error)) {
        playback_close(show);
        free(view);
        return NULL;
    }
    if (live && view->kind == VIEW_WINDOW) {
        view->listener = history_listener(&view->history);
        vfd_add_listener(live, &view->listener);
    }
    return view;
}

struct view *view_open(const struct options *options, vfd *module, struct error *error)
{
    return open_view(options, module, NULL, error);
}

void view_close(struct view *view)
{
    if (!view)
        return;
    if (view->backend)
        view->backend->ops->close(view->backend);
    if (view->kind == VIEW_TERMINAL)
        terminal_print(&view->model);
    if (view->listener.context)
        vfd_remove_listener(view->live, &view->listener);
    playback_close(view->show);
    free(view->shown);
    free(view);
}

/* ---- Drawing ---- */

static vfd_time next_change(const struct view *view)
{
    if (view->show) {
        vfd_time change = playback_next_change(view->show);
        return change > FRAME_TIME ? change : FRAME_TIME;
    }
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
    if (view->show && !playback_advance(view->show, now, &error))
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

static bool take_screenshot(const struct view *view, struct error *error)
{
    char name[SCREENSHOT_NAME_SIZE];
    char text[SCREENSHOT_NAME_SIZE + sizeof "saved "];
    if (!picture_file_screenshot(&view->model, name, error))
        return false;
    snprintf(text, sizeof text, "saved %s", name);
    notify(view, text);
    return true;
}

/* What the options say of the module holds, but not what they say of another trace. */
static bool play_dropped(struct view *view, const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, "%s is not a file", path);
    struct options options = *view->options;
    options.settings.at = VFD_NEVER;
    options.settings.format = options.settings.channel = NULL;
    options.prints.count = options.outputs.count = 0;
    struct playback *show = playback_open(path, &options, error);
    if (!show)
        return false;
    put_on(view, show);
    if (view->live)
        notify(view, "Esc goes back to the live module");
    return true;
}

static bool obey(struct view *view, const struct ui_request *request, struct error *error)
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
        if (view->live && view->show)
            put_on(view, NULL);
        return true;
    default:
        return !view->show || playback_handle(view->show, request, error);
    }
}

enum view_request view_wait(struct view *view, struct pollfd *descriptors, size_t count,
                            vfd_time timeout)
{
    if (!view->backend) {
        poll_with_timeout(descriptors, count, (int[]){-1, -1}, timeout);
        return VIEW_CARRY_ON;
    }
    struct ui_request request =
        view->backend->ops->wait(view->backend, descriptors, count, timeout);
    if (request.action == ACTION_NONE)
        return VIEW_CARRY_ON;
    if (request.action == ACTION_QUIT)
        return VIEW_QUIT;
    if (request.action == ACTION_RESET && !view->show)
        return VIEW_RESET;

    struct error error;
    if (!obey(view, &request, &error))
        notify(view, error.message);
    forget_shown(view);
    return VIEW_CARRY_ON;
}

/* ---- A replay ---- */

/* A window stays until it is closed; a terminal is given back when there is no more to see. */
static void pollset(struct view *view, int interrupt)
{
    struct pollfd descriptor = {interrupt, POLLIN, 0};
    while (!signals_take()) {
        vfd_time timeout = view_draw(view);
        if (view->kind == VIEW_TERMINAL && playback_is_over(view->show))
            return;
        if (view_wait(view, &descriptor, 1, timeout) == VIEW_QUIT)
            return;
    }
}

bool view_replay(const char *path, const struct options *options, struct error *error)
{
    struct playback *show = playback_open(path, options, error);
    struct view *view = show ? open_view(options, NULL, show, error) : NULL;
    if (!view)
        return false;
    bool played = true;
    if (view->backend)
        pollset(view, signals_catch());
    else
        played = playback_handle(show, &(struct ui_request){.action = ACTION_END}, error);
    view_close(view);
    return played;
}
