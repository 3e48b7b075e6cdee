/* The window as a screen: what it shows beside the tube, and what its keys and mouse do. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/view/backend.h"
#include "frontends/cli/window/window.h"
#include "platform/log.h"
#include "render/ocr/ocr.h"
#include "render/ui/window_layout.h"
#include "util/minmax.h"
#include "util/utf8.h"

#define LINGER (2 * VFD_SECOND)    /* of the timeline, and of a notice, */
#define READING_TIME (40 * VFD_MS) /* which gets this much more for each character */

enum { LEAST_DOTS_WIDTH = 1120 };

struct window {
    struct view_backend backend;
    struct desktop desktop;
    struct window_layout *ui;
    struct overlays overlays;
    bool stale, dragging;
    struct point size_without_inspector;
    vfd_time timeline_until, notice_until; /* on the wall clock */
    char notice[sizeof(struct error)];
    char help[KEY_LIST_SIZE];
    char *dropped;
};

static const struct point nowhere = {-1, -1};

/* ---- Showing ---- */

static void set_title(const struct window *window)
{
    const struct view_model *model = window->backend.model;
    const struct playback_state *playback = model->playback;
    const char *name = vfd_get_info(model->module)->name;
    char title[256];
    char printable[sizeof title];
    if (playback) {
        const char *standing = playback->position < playback->length ? " (paused)" : " (end)";
        snprintf(title, sizeof title, "%.120s%s - %s - vfdemu", model->trace_name,
                 playback->paused ? standing : "", name);
    } else {
        snprintf(title, sizeof title, "%s - vfdemu", name);
    }
    utf8_printable(title, strlen(title), printable, sizeof printable);
    if (strcmp(printable, SDL_GetWindowTitle(window->desktop.window)) != 0)
        SDL_SetWindowTitle(window->desktop.window, printable);
}

/* The timeline shows only while it is wanted, and a notice only for a while. */
static void update_extras(struct window *window, vfd_time now)
{
    const struct playback_state *playback = window->backend.model->playback;
    bool timeline = playback && (window->dragging || now < window->timeline_until ||
                                 (playback->paused && playback->position < playback->length));
    const char *notice = now < window->notice_until ? window->notice : NULL;
    window->stale |= timeline != window->overlays.timeline || notice != window->overlays.notice;
    window->overlays.timeline = timeline;
    window->overlays.notice = notice;
}

static vfd_time time_left(vfd_time until, vfd_time now)
{
    return until > now ? until - now : VFD_NEVER;
}

static vfd_time draw(struct view_backend *backend, const struct frame *glass, bool changed)
{
    struct window *window = (struct window *)backend;
    const struct overlays *overlays = &window->overlays;
    vfd_time now = clock_now();
    update_extras(window, now);
    if (window->ui && (changed || window->stale || overlays->inspector || overlays->timeline)) {
        struct point size = desktop_size(&window->desktop);
        const struct canvas *canvas =
            window_layout_draw(window->ui, backend->model, glass, overlays, size.x, size.y);
        if (canvas)
            desktop_present(&window->desktop, canvas);
        window->stale = false;
        backend->painted_at = now;
    }
    set_title(window);
    return time_min(time_left(window->timeline_until, now), time_left(window->notice_until, now));
}

static void post_notice(struct window *window, const char *text)
{
    snprintf(window->notice, sizeof window->notice, "%s", text);
    window->notice_until = clock_now() + LINGER + strlen(text) * READING_TIME;
    window->stale = true;
}

static void notify(struct view_backend *backend, const char *text)
{
    log_message("%s", text);
    post_notice((struct window *)backend, text);
}

/* ---- The window's own actions ---- */

static unsigned scopes_of(const struct window *window)
{
    return KEYS_WINDOW | (window->backend.model->playback ? KEYS_REPLAY : 0);
}

/* The window grows to take the inspector, so that the tube can stay as it is. */
static void toggle_inspector(struct window *window)
{
    struct point size = desktop_size(&window->desktop);
    window->overlays.inspector = !window->overlays.inspector;
    if (window->overlays.inspector && !desktop_is_full_screen(&window->desktop))
        window->size_without_inspector = size;
    if (window->overlays.inspector)
        size = window_layout_size_with_inspector(window->backend.model, size);
    else
        size = window->size_without_inspector;
    desktop_resize(&window->desktop, size);
}

static void copy_text(struct window *window)
{
    char *text = ocr_read_glass(window->backend.model->module);
    bool copied = text && SDL_SetClipboardText(text) == 0;
    post_notice(window, copied ? "copied the text" : "cannot copy the text");
    free(text);
}

static void toggle_full_screen(const struct window *window)
{
    bool full = desktop_is_full_screen(&window->desktop);
    SDL_SetWindowFullscreen(window->desktop.window, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

/* Returns what is left for the view to do. */
static enum ui_action act(struct window *window, enum ui_action action)
{
    if (action == ACTION_BACK && window->overlays.help)
        action = ACTION_HELP;
    else if (action == ACTION_BACK && desktop_is_full_screen(&window->desktop))
        action = ACTION_FULL_SCREEN;
    if (action >= ACTION_PAUSE)
        window->timeline_until = clock_now() + LINGER;
    window->stale |= action != ACTION_NONE;

    if (action == ACTION_INSPECT)
        toggle_inspector(window);
    else if (action == ACTION_COPY)
        copy_text(window);
    else if (action == ACTION_FULL_SCREEN)
        toggle_full_screen(window);
    else if (action == ACTION_HELP)
        window->overlays.help = window->overlays.help ? NULL : window->help;
    else
        return action;
    return ACTION_NONE;
}

/* ---- Events ---- */

/* Plain characters come as text, which knows the keyboard's layout. */
static int key_of(const SDL_Keysym *key)
{
    static const int named[][2] = {
        {SDLK_LEFT, KEY_LEFT}, {SDLK_RIGHT, KEY_RIGHT}, {SDLK_UP, KEY_UP},
        {SDLK_DOWN, KEY_DOWN}, {SDLK_HOME, KEY_HOME},   {SDLK_END, KEY_END},
        {SDLK_F1, KEY_F1},     {SDLK_F11, KEY_F11},     {SDLK_ESCAPE, KEY_ESCAPE},
    };
    for (size_t i = 0; i < COUNT(named); i++)
        if (key->sym == named[i][0])
            return named[i][1];
    bool shortcut = key->sym == SDLK_c || key->sym == SDLK_s || key->sym == SDLK_q;
    return shortcut && key->mod & KMOD_CTRL ? key->sym : 0;
}

static struct ui_request on_key(struct window *window, int key)
{
    return (struct ui_request){.action = act(window, key_action(key, scopes_of(window)))};
}

static struct ui_request on_pointer(struct window *window, int x, int y, bool pressed)
{
    struct point pixel = desktop_pixel(&window->desktop, x, y);
    window->overlays.pointer = pixel;
    if (!window->backend.model->playback || !window->ui)
        return (struct ui_request){0};
    window->timeline_until = clock_now() + LINGER;
    enum window_layout_control control =
        pressed ? window_layout_control_at(window->ui, pixel) : CONTROL_NONE;
    window->dragging |= control == CONTROL_TIMELINE;
    if (window->dragging)
        return (struct ui_request){ACTION_SEEK, window_layout_timeline_part(window->ui, pixel),
                                   NULL};
    return (struct ui_request){.action = control == CONTROL_BUTTON ? ACTION_PAUSE : ACTION_NONE};
}

static struct ui_request on_event(struct window *window, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        return (struct ui_request){.action = ACTION_QUIT};
    case SDL_TEXTINPUT:
        return on_key(window, event->text.text[0]);
    case SDL_KEYDOWN:
        return on_key(window, key_of(&event->key.keysym));
    case SDL_MOUSEMOTION:
        if (SDL_HasEvent(SDL_MOUSEMOTION) && !SDL_HasEvent(SDL_MOUSEBUTTONUP))
            break; /* a drag need only seek to where it has got to */
        return on_pointer(window, event->motion.x, event->motion.y, false);
    case SDL_MOUSEBUTTONDOWN:
        return on_pointer(window, event->button.x, event->button.y,
                          event->button.button == SDL_BUTTON_LEFT);
    case SDL_MOUSEBUTTONUP:
        window->dragging = false;
        break;
    case SDL_DROPFILE:
        SDL_free(window->dropped);
        window->dropped = event->drop.file;
        return (struct ui_request){.action = ACTION_OPEN, .path = window->dropped};
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE)
            window->overlays.pointer = nowhere;
        window->stale = true;
        break;
    default:
        break;
    }
    return (struct ui_request){0};
}

static struct ui_request await_user(struct view_backend *backend, struct pollfd *descriptors,
                                    size_t count, vfd_time timeout)
{
    struct window *window = (struct window *)backend;
    struct ui_request request = {0};
    SDL_Event event;
    desktop_sleep(&window->desktop, descriptors, count, timeout);
    while (request.action == ACTION_NONE &&
           SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0)
        request = on_event(window, &event);
    return request;
}

/* ---- Opening and closing ---- */

static void module_changed(struct view_backend *backend)
{
    struct window *window = (struct window *)backend;
    struct error error;
    window_layout_free(window->ui);
    if (!(window->ui = window_layout_new(backend->model->module, &error)))
        log_message("%s", error.message);
    window->dragging = false;
    key_list(scopes_of(window), window->help);
}

static void close_window(struct view_backend *backend)
{
    struct window *window = (struct window *)backend;
    SDL_free(window->dropped);
    desktop_close(&window->desktop);
    window_layout_free(window->ui);
    free(window);
}

/* About half as wide as a large screen, unless --scale says otherwise. */
static struct point first_size(const struct view_model *model, struct point room)
{
    const vfd_info *info = vfd_get_info(model->module);
    int scale = model->style.scale;
    if (!scale)
        scale = (max(room.x / 2, LEAST_DOTS_WIDTH) + info->width - 1) / info->width;
    scale = min(scale, tube_scale_within(info, model->style.kind, room.x, room.y));
    struct tube_layout layout = tube_layout_of(info, model->style.kind, scale);
    return (struct point){layout.width, layout.height};
}

static bool appear(struct window *window, struct error *error)
{
    const struct view_model *model = window->backend.model;
    struct point room;
    if (!desktop_start(&room, error))
        return false;
    struct point plain = first_size(model, room);
    struct point size =
        window->overlays.inspector ? window_layout_size_with_inspector(model, plain) : plain;
    if (!desktop_open(&window->desktop, size, error))
        return false;
    window->size_without_inspector = desktop_pixel(&window->desktop, plain.x, plain.y);
    module_changed(&window->backend);
    return true;
}

struct view_backend *window_open(const struct view_model *model, bool inspect, struct error *error)
{
    static const struct view_backend_ops ops = {draw, await_user, notify, module_changed,
                                                close_window};
    struct window *window = calloc(1, sizeof *window);
    if (!window) {
        error_set(error, "out of memory");
        return NULL;
    }
    window->backend = (struct view_backend){.ops = &ops, .model = model};
    window->overlays = (struct overlays){.inspector = inspect, .pointer = nowhere};
    if (appear(window, error))
        return &window->backend;
    close_window(&window->backend);
    return NULL;
}
