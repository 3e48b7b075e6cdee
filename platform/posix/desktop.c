#include "platform/desktop.h"

#include <SDL.h>
#include <SDL_syswm.h>
#include <string.h>

#include "platform/posix/internal.h"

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

struct watch *desktop_watch(struct loop *loop, SDL_Window *window)
{
    return watch_open(loop, connection_of(window));
}

void desktop_stop_watching(struct watch *watch)
{
    handle_close(watch);
}

/* Only Xlib needs it. On Wayland, SDL sends SDL_QUIT by itself. */
void desktop_on_loss(int (*handler)(void *display))
{
    const char *driver = SDL_GetCurrentVideoDriver();
    void *library = driver && strcmp(driver, "x11") == 0 ? SDL_LoadObject("libX11.so.6") : NULL;
    void *symbol = library ? SDL_LoadFunction(library, "XSetIOErrorHandler") : NULL;
    void *(*set_handler)(int (*)(void *)) = NULL;
    memcpy(&set_handler, &symbol, sizeof symbol);
    if (set_handler)
        set_handler(handler);
    SDL_UnloadObject(library);
}
