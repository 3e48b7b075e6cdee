/* The SDL window. What it shows is drawn by render/ui, which also decides what input means. Sizes
 * are in pixels unless they say otherwise: on a high-DPI screen, SDL's points are larger. */
#include <SDL.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/view/backend.h"
#include "platform/desktop.h"
#include "platform/log.h"
#include "render/ocr/ocr.h"
#include "render/ui/window_input.h"
#include "util/minmax.h"

#define POLL_INTERVAL (20 * VFD_MS) /* for a window system that cannot wake the loop */

enum { MIN_WIDTH = 160, MIN_HEIGHT = 48, TITLE_BAR = 40, MIN_DOTS_WIDTH = 1120 }; /* points */
enum { WHEEL_ROWS = 3 };

struct window {
    struct view_backend backend;
    SDL_Window *handle;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    struct watch *watch; /* or NULL */
    struct window_layout *layout;
    struct window_input input;
    bool has_panel; /* its size allows for the inspector or the messages */
    struct point size_without_panel;
    char *dropped;
};

static const struct point no_pointer = {-1, -1};

/* ---- The window system ---- */

/* Xlib ends the process if its handler for a broken connection returns. So ours jumps back to the
 * operation that called SDL, which is never called again, and the run ends as if the window had
 * been closed. */
static jmp_buf on_display_lost;
static bool display_is_lost;

static int handle_lost_display(void *display)
{
    (void)display;
    log_message("the display has gone away");
    display_is_lost = true;
    longjmp(on_display_lost, 1);
}

/* SDL's drivers that show a window on a desktop, best first. Left to itself, it would fall back to
 * one that shows nothing, or that takes over a text console. */
static const struct {
    const char *name;
    const char *variable; /* that names its display, or NULL */
} drivers[] = {
    {"wayland", "WAYLAND_DISPLAY"}, {"x11", "DISPLAY"}, {"cocoa", NULL}, {"windows", NULL}};

enum { DRIVER_LIST_SIZE = 64 };

static bool sdl_has_driver(const char *name)
{
    for (int i = 0; i < SDL_GetNumVideoDrivers(); i++)
        if (strcmp(SDL_GetVideoDriver(i), name) == 0)
            return true;
    return false;
}

/* Those that are worth trying, with commas between. Returns whether there is any. */
static bool list_drivers(char list[DRIVER_LIST_SIZE])
{
    int length = 0;
    for (size_t i = 0; i < COUNT(drivers); i++) {
        const char *display = drivers[i].variable ? getenv(drivers[i].variable) : "implied";
        if (display && *display && sdl_has_driver(drivers[i].name))
            length += snprintf(list + length, (size_t)(DRIVER_LIST_SIZE - length), "%s%s",
                               length ? "," : "", drivers[i].name);
    }
    return length > 0;
}

/* SDL's defaults suit games, so these hints turn them off. The environment overrides each hint. */
static bool start_video(void)
{
    if (SDL_WasInit(SDL_INIT_VIDEO))
        return true;
    SDL_SetMainReady();
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    char list[DRIVER_LIST_SIZE];
    SDL_SetHint("SDL_VIDEODRIVER", list_drivers(list) ? list : "x11");
    return SDL_Init(SDL_INIT_VIDEO) == 0;
}

/* DISPLAY may have outlived its server, as it does in an old tmux session. And SDL_VIDEODRIVER
 * may have chosen a driver that shows nothing. */
bool window_is_possible(void)
{
    char list[DRIVER_LIST_SIZE];
    return list_drivers(list) && start_video() && strstr(list, SDL_GetCurrentVideoDriver());
}

/* In points. */
static SDL_Rect usable_bounds(int display)
{
    SDL_Rect bounds = {0, 0, 1920, 1080};
    SDL_GetDisplayUsableBounds(display, &bounds);
    bounds.y += TITLE_BAR;
    bounds.h -= TITLE_BAR;
    return bounds;
}

/* ---- Size and drawing ---- */

static struct point size_in_pixels(const struct window *window)
{
    struct point size = {1, 1};
    SDL_GetRendererOutputSize(window->renderer, &size.x, &size.y);
    return size;
}

static double pixels_per_point(const struct window *window)
{
    int points = 1;
    SDL_GetWindowSize(window->handle, &points, NULL);
    return (double)max(size_in_pixels(window).x, 1) / max(points, 1);
}

static struct point pixel_of(const struct window *window, int x, int y)
{
    double density = pixels_per_point(window);
    return (struct point){(int)(x * density), (int)(y * density)};
}

static bool is_full_screen(const struct window *window)
{
    return SDL_GetWindowFlags(window->handle) & SDL_WINDOW_FULLSCREEN;
}

/* It keeps the window on the screen, and leaves alone one that fills it. */
static void resize(const struct window *window, struct point size)
{
    if (SDL_GetWindowFlags(window->handle) & (SDL_WINDOW_FULLSCREEN | SDL_WINDOW_MAXIMIZED))
        return;
    SDL_Rect bounds = usable_bounds(SDL_GetWindowDisplayIndex(window->handle));
    double density = pixels_per_point(window);
    int width = min((int)SDL_ceil(size.x / density), bounds.w);
    int height = min((int)SDL_ceil(size.y / density), bounds.h);
    struct point position;
    SDL_GetWindowPosition(window->handle, &position.x, &position.y);
    SDL_SetWindowSize(window->handle, width, height);
    struct point last = {bounds.x + bounds.w - width, bounds.y + bounds.h - height};
    if (position.x > last.x || position.y > last.y)
        SDL_SetWindowPosition(window->handle, min(position.x, last.x), min(position.y, last.y));
}

static void present(struct window *window, const struct canvas *canvas)
{
    struct point size = {0, 0};
    if (window->texture)
        SDL_QueryTexture(window->texture, NULL, NULL, &size.x, &size.y);
    if (size.x != canvas->width || size.y != canvas->height) {
        SDL_DestroyTexture(window->texture);
        window->texture =
            SDL_CreateTexture(window->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING,
                              canvas->width, canvas->height);
    }
    SDL_UpdateTexture(window->texture, NULL, canvas->pixels,
                      canvas->width * (int)sizeof *canvas->pixels);
    SDL_RenderCopy(window->renderer, window->texture, NULL, NULL);
    SDL_RenderPresent(window->renderer);
}

static vfd_time paint(struct window *window, const struct frame *glass, bool changed)
{
    struct view_backend *backend = &window->backend;
    const struct overlays *overlays = &window->input.overlays;
    vfd_time now = clock_now();
    vfd_time timeout = window_input_update(&window->input, now);
    changed |= window->input.changed || overlays_have_panel(overlays) || overlays->timeline;
    if (window->layout && changed) {
        struct point size = size_in_pixels(window);
        const struct canvas *canvas =
            window_layout_draw(window->layout, backend->model, glass, overlays, size.x, size.y);
        if (canvas)
            present(window, canvas);
        window->input.changed = false;
        backend->painted_at = now;
    }
    char title[VIEW_MODEL_TEXT_SIZE];
    view_model_format_title(backend->model, title);
    if (strcmp(title, SDL_GetWindowTitle(window->handle)) != 0)
        SDL_SetWindowTitle(window->handle, title);
    return timeout;
}

static vfd_time draw(struct view_backend *backend, const struct frame *glass, bool changed)
{
    if (display_is_lost)
        return VFD_NEVER;
    if (setjmp(on_display_lost))
        return 0;
    return paint((struct window *)backend, glass, changed);
}

static void notify(struct view_backend *backend, const char *text)
{
    log_message("%s", text);
    window_input_notify(&((struct window *)backend)->input, text, clock_now());
}

/* ---- Events ---- */

/* The window grows to take the inspector or the messages, so that the tube can stay as it is. */
static void resize_for_panel(struct window *window)
{
    if (window->has_panel == overlays_have_panel(&window->input.overlays))
        return;
    struct point size = size_in_pixels(window);
    window->has_panel = !window->has_panel;
    if (window->has_panel && !is_full_screen(window))
        window->size_without_panel = size;
    resize(window, window->has_panel ? window_layout_size_with_panel(window->backend.model, size)
                                     : window->size_without_panel);
}

static void copy_text(struct window *window)
{
    char *text = ocr_read_glass(window->backend.model->module);
    bool copied = text && SDL_SetClipboardText(text) == 0;
    window_input_notify(&window->input, copied ? "copied the text" : "cannot copy the text",
                        clock_now());
    free(text);
}

/* Plain characters come as text, which knows the keyboard's layout. */
static int key_of(const SDL_Keysym *key)
{
    static const int named[][2] = {
        {SDLK_LEFT, KEY_LEFT},
        {SDLK_RIGHT, KEY_RIGHT},
        {SDLK_UP, KEY_UP},
        {SDLK_DOWN, KEY_DOWN},
        {SDLK_HOME, KEY_HOME},
        {SDLK_END, KEY_END},
        {SDLK_F1, KEY_F1},
        {SDLK_F11, KEY_F11},
        {SDLK_ESCAPE, KEY_ESCAPE},
        {SDLK_PAGEUP, KEY_PAGE_UP},
        {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
    };
    for (size_t i = 0; i < COUNT(named); i++)
        if (key->sym == named[i][0])
            return named[i][1];
    bool shortcut = key->sym == SDLK_c || key->sym == SDLK_s || key->sym == SDLK_q;
    return shortcut && key->mod & KMOD_CTRL ? key->sym : 0;
}

static struct ui_request on_key(struct window *window, int key)
{
    bool full = is_full_screen(window);
    enum ui_action action =
        window_input_key(&window->input, window->layout, key, full, clock_now());
    if (action == ACTION_COPY)
        copy_text(window);
    else if (action == ACTION_FULL_SCREEN)
        SDL_SetWindowFullscreen(window->handle, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    else
        return (struct ui_request){.action = action};
    return (struct ui_request){0};
}

/* The keys of the host's buttons go by their place, since some layouts have digits only with Shift.
 */
static struct ui_request on_key_move(struct window *window, const SDL_KeyboardEvent *key)
{
    int place = (int)key->keysym.scancode;
    size_t button =
        (size_t)(place - (place >= SDL_SCANCODE_KP_1 ? SDL_SCANCODE_KP_1 : SDL_SCANCODE_1));
    bool down = key->type == SDL_KEYDOWN;
    if (button < window->backend.model->button_count && !key->repeat)
        return (struct ui_request){ACTION_BUTTON, .move = {button, down, !down}};
    return on_key(window, down ? key_of(&key->keysym) : 0);
}

static struct ui_request on_pointer(struct window *window, int x, int y, bool pressed)
{
    return window_input_pointer(&window->input, window->layout, pixel_of(window, x, y), pressed,
                                clock_now());
}

static struct ui_request on_event(struct window *window, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        return (struct ui_request){.action = ACTION_QUIT};
    case SDL_TEXTINPUT:
        return on_key(window, event->text.text[0]);
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        return on_key_move(window, &event->key);
    case SDL_MOUSEMOTION:
        if (SDL_HasEvent(SDL_MOUSEMOTION) && !SDL_HasEvent(SDL_MOUSEBUTTONUP))
            break; /* only the latest position of a drag needs a seek */
        return on_pointer(window, event->motion.x, event->motion.y, false);
    case SDL_MOUSEBUTTONDOWN:
        return on_pointer(window, event->button.x, event->button.y,
                          event->button.button == SDL_BUTTON_LEFT);
    case SDL_MOUSEBUTTONUP:
        return window_input_release(&window->input);
    case SDL_MOUSEWHEEL:
        window_input_scroll(&window->input, window->layout, -event->wheel.y * WHEEL_ROWS);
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
            window->input.overlays.pointer = no_pointer;
        window->input.changed = true;
        break;
    default:
        break;
    }
    return (struct ui_request){0};
}

static void wait_for_events(const struct window *window, vfd_time timeout)
{
    /* Events that were read along with a reply would not wake the loop again. */
    SDL_PumpEvents();
    if (SDL_HasEvents(SDL_FIRSTEVENT, SDL_LASTEVENT))
        timeout = 0;
    if (!window->watch)
        timeout = time_min(timeout, POLL_INTERVAL);
    loop_wait(window->backend.loop, timeout);
    SDL_PumpEvents();
}

static struct ui_request next_request(struct window *window, vfd_time timeout)
{
    struct ui_request request = {0};
    SDL_Event event;
    wait_for_events(window, timeout);
    while (request.action == ACTION_NONE &&
           SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0)
        request = on_event(window, &event);
    resize_for_panel(window);
    return request;
}

/* A broken connection would wake the loop for ever. */
static void stop_watching(struct window *window)
{
    desktop_stop_watching(window->watch);
    window->watch = NULL;
}

static struct ui_request wait_for_input(struct view_backend *backend, vfd_time timeout)
{
    if (display_is_lost)
        loop_wait(backend->loop, time_min(timeout, POLL_INTERVAL));
    else if (!setjmp(on_display_lost))
        return next_request((struct window *)backend, timeout);
    stop_watching((struct window *)backend);
    return (struct ui_request){.action = ACTION_QUIT};
}

/* ---- Opening and closing ---- */

static void module_changed(struct view_backend *backend)
{
    struct window *window = (struct window *)backend;
    struct error error;
    window_layout_free(window->layout);
    if (!(window->layout = window_layout_new(backend->model->module, &error)))
        log_message("%s", error.message);
    window_input_attach(&window->input, backend->model);
}

static void stop_video(const struct window *window)
{
    if (setjmp(on_display_lost))
        return;
    if (window->renderer)
        SDL_DestroyRenderer(window->renderer);
    if (window->handle)
        SDL_DestroyWindow(window->handle);
    SDL_Quit();
}

static void close_window(struct view_backend *backend)
{
    struct window *window = (struct window *)backend;
    SDL_free(window->dropped);
    stop_watching(window);
    if (!display_is_lost)
        stop_video(window);
    window_layout_free(window->layout);
    free(window);
}

/* In points: about half as wide as a large screen, unless --scale says otherwise. */
static struct point first_size(const struct view_model *model, SDL_Rect bounds)
{
    const vfd_info *info = vfd_get_info(model->module);
    int scale = model->style.scale;
    if (!scale)
        scale = (max(bounds.w / 2, MIN_DOTS_WIDTH) + info->width - 1) / info->width;
    scale = min(scale, tube_scale_within(info, model->style.kind, bounds.w,
                                         bounds.h - window_layout_strip_height(model, bounds.w)));
    struct tube_layout layout = tube_layout_of(info, model->style.kind, scale);
    return (struct point){layout.width,
                          layout.height + window_layout_strip_height(model, layout.width)};
}

/* The size is in points. It sits high on the screen, with room below for the inspector. */
static bool create_window(struct window *window, struct point size, SDL_Rect bounds)
{
    /* X takes our pixels as they are, which is faster than a GPU that is itself emulated. */
    bool software = strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0;
    if (software)
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    int width = min(size.x, bounds.w);
    int height = min(size.y, bounds.h);
    window->handle = SDL_CreateWindow("vfdemu", bounds.x + (bounds.w - width) / 2,
                                      bounds.y + (bounds.h - height) / 6, width, height,
                                      SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window->handle)
        window->renderer =
            SDL_CreateRenderer(window->handle, -1, software ? SDL_RENDERER_SOFTWARE : 0);
    return window->renderer != NULL;
}

static bool init_window(struct window *window, bool inspect, struct error *error)
{
    if (!start_video())
        return error_set(error, "cannot open a window: %s; set DISPLAY, or use --view terminal",
                         SDL_GetError());
    const struct view_model *model = window->backend.model;
    SDL_Rect bounds = usable_bounds(0);
    struct point size = first_size(model, bounds);
    if (!create_window(window, inspect ? window_layout_size_with_panel(model, size) : size, bounds))
        return error_set(error, "cannot open a window: %s", SDL_GetError());
    SDL_SetWindowMinimumSize(window->handle, MIN_WIDTH, MIN_HEIGHT);
    window->watch = desktop_watch(window->backend.loop, window->handle);
    window->has_panel = inspect;
    window->size_without_panel = pixel_of(window, size.x, size.y);
    module_changed(&window->backend);
    desktop_on_loss(handle_lost_display);
    return true;
}

struct view_backend *window_open(struct loop *loop, const struct view_model *model, bool inspect,
                                 struct error *error)
{
    static const struct view_backend_ops ops = {draw, wait_for_input, notify, module_changed,
                                                close_window};
    struct window *window = error_if_null(calloc(1, sizeof *window), error);
    if (!window)
        return NULL;
    window->backend = (struct view_backend){.ops = &ops, .model = model, .loop = loop};
    window->input.overlays = (struct overlays){.inspector = inspect, .pointer = no_pointer};
    if (init_window(window, inspect, error))
        return &window->backend;
    close_window(&window->backend);
    return NULL;
}
