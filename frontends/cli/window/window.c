#include "frontends/cli/window/window.h"

#include <SDL_syswm.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/view/backend.h"
#include "util/minmax.h"

#define POLL_INTERVAL (20 * VFD_MS) /* for a window system that gives no descriptor */

enum { MIN_WIDTH = 160, MIN_HEIGHT = 48, TITLE_BAR = 40 };

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

static bool driver_is(const char *name)
{
    return strcmp(SDL_GetCurrentVideoDriver(), name) == 0;
}

#ifdef SDL_VIDEO_DRIVER_WAYLAND
/* SDL has loaded the library already, so there is no need to link it. */
static int wayland_connection(struct wl_display *display)
{
    void *library = SDL_LoadObject("libwayland-client.so.0");
    void *symbol = library ? SDL_LoadFunction(library, "wl_display_get_fd") : NULL;
    int (*get_descriptor)(struct wl_display *) = NULL;
    memcpy(&get_descriptor, &symbol, sizeof symbol);
    int connection = get_descriptor ? get_descriptor(display) : -1;
    SDL_UnloadObject(library);
    return connection;
}
#endif

static int connection_of(SDL_Window *window)
{
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    if (!SDL_GetWindowWMInfo(window, &system))
        return -1;
#ifdef SDL_VIDEO_DRIVER_X11
    if (system.subsystem == SDL_SYSWM_X11)
        return ConnectionNumber(system.info.x11.display);
#endif
#ifdef SDL_VIDEO_DRIVER_WAYLAND
    if (system.subsystem == SDL_SYSWM_WAYLAND)
        return wayland_connection(system.info.wl.display);
#endif
    return -1;
}

/* Be an ordinary desktop program, not a game. With no display SDL would settle for an invisible
 * one, so name the drivers that can be seen. The environment overrides all of these. */
static bool start_video(void)
{
    if (SDL_WasInit(SDL_INIT_VIDEO))
        return true;
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint("SDL_VIDEODRIVER", !is_set("WAYLAND_DISPLAY") ? "x11" : "wayland,x11");
    return SDL_Init(SDL_INIT_VIDEO) == 0;
}

/* DISPLAY may have outlived its server, as it does in an old tmux session. */
bool window_is_possible(void)
{
    return (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")) && start_video();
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

bool desktop_start(struct point *room, struct error *error)
{
    if (!start_video())
        return error_set(error, "cannot open a window: %s; set DISPLAY, or use --view terminal",
                         SDL_GetError());
    SDL_Rect bounds = usable_bounds(0);
    *room = (struct point){bounds.w, bounds.h};
    return true;
}

/* It sits high on the screen, with room below for the inspector. */
static SDL_Window *create_window(struct point size)
{
    SDL_Rect bounds = usable_bounds(0);
    int width = min(size.x, bounds.w);
    int height = min(size.y, bounds.h);
    return SDL_CreateWindow("vfdemu", bounds.x + (bounds.w - width) / 2,
                            bounds.y + (bounds.h - height) / 6, width, height,
                            SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
}

bool desktop_open(struct desktop *desktop, struct point size, struct error *error)
{
    /* X takes our pixels as they are, which beats a GPU that is itself emulated. */
    bool plain = driver_is("x11");
    if (plain)
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    desktop->window = create_window(size);
    if (desktop->window)
        desktop->renderer =
            SDL_CreateRenderer(desktop->window, -1, plain ? SDL_RENDERER_SOFTWARE : 0);
    if (!desktop->renderer)
        return error_set(error, "cannot open a window: %s", SDL_GetError());
    SDL_SetWindowMinimumSize(desktop->window, MIN_WIDTH, MIN_HEIGHT);
    desktop->connection = connection_of(desktop->window);
    return true;
}

void desktop_close(struct desktop *desktop)
{
    if (desktop->renderer)
        SDL_DestroyRenderer(desktop->renderer);
    if (desktop->window)
        SDL_DestroyWindow(desktop->window);
    SDL_Quit();
}

struct point desktop_size(const struct desktop *desktop)
{
    struct point size = {1, 1};
    SDL_GetRendererOutputSize(desktop->renderer, &size.x, &size.y);
    return size;
}

static double pixels_to_a_point(const struct desktop *desktop)
{
    int points = 1;
    SDL_GetWindowSize(desktop->window, &points, NULL);
    return (double)max(desktop_size(desktop).x, 1) / max(points, 1);
}

struct point desktop_pixel(const struct desktop *desktop, int x, int y)
{
    double density = pixels_to_a_point(desktop);
    return (struct point){(int)(x * density), (int)(y * density)};
}

bool desktop_is_full_screen(const struct desktop *desktop)
{
    return SDL_GetWindowFlags(desktop->window) & SDL_WINDOW_FULLSCREEN;
}

void desktop_resize(const struct desktop *desktop, struct point size)
{
    if (SDL_GetWindowFlags(desktop->window) & (SDL_WINDOW_FULLSCREEN | SDL_WINDOW_MAXIMIZED))
        return;
    SDL_Rect bounds = usable_bounds(SDL_GetWindowDisplayIndex(desktop->window));
    double density = pixels_to_a_point(desktop);
    int width = min((int)SDL_ceil(size.x / density), bounds.w);
    int height = min((int)SDL_ceil(size.y / density), bounds.h);
    struct point place;
    SDL_GetWindowPosition(desktop->window, &place.x, &place.y);
    SDL_SetWindowSize(desktop->window, width, height);
    if (place.y + height > bounds.y + bounds.h)
        SDL_SetWindowPosition(desktop->window, place.x, bounds.y + bounds.h - height);
}

void desktop_present(struct desktop *desktop, const struct canvas *canvas)
{
    struct point size = {0, 0};
    if (desktop->texture)
        SDL_QueryTexture(desktop->texture, NULL, NULL, &size.x, &size.y);
    if (size.x != canvas->width || size.y != canvas->height) {
        SDL_DestroyTexture(desktop->texture);
        desktop->texture =
            SDL_CreateTexture(desktop->renderer, SDL_PIXELFORMAT_RGB888,
                              SDL_TEXTUREACCESS_STREAMING, canvas->width, canvas->height);
    }
    SDL_UpdateTexture(desktop->texture, NULL, canvas->pixels,
                      canvas->width * (int)sizeof *canvas->pixels);
    SDL_RenderCopy(desktop->renderer, desktop->texture, NULL, NULL);
    SDL_RenderPresent(desktop->renderer);
}

void desktop_sleep(const struct desktop *desktop, struct pollfd *descriptors, size_t count,
                   vfd_time timeout)
{
    /* Events that were read along with a reply would not wake the descriptor again. */
    SDL_PumpEvents();
    if (SDL_HasEvents(SDL_FIRSTEVENT, SDL_LASTEVENT))
        timeout = 0;
    if (desktop->connection < 0)
        timeout = time_min(timeout, POLL_INTERVAL);
    poll_with_timeout(descriptors, count, (int[]){desktop->connection, -1}, timeout);
    SDL_PumpEvents();
}
