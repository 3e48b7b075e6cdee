/* The SDL window itself: opening it, sizing it, putting pixels in it, and sleeping until it or a
 * descriptor has something to say. Sizes are in pixels, which on a high-DPI screen are smaller
 * than the points that SDL counts in. */
#ifndef FRONTENDS_CLI_WINDOW_WINDOW_H
#define FRONTENDS_CLI_WINDOW_WINDOW_H

#include <SDL.h>
#include <poll.h>

#include "render/ui/inspector.h"

struct desktop {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    int connection; /* to the window system, or -1 if it cannot be polled */
};

/* Connects to the display, and gives the most that a window should take. That and the window's
 * first size are in points. Close the desktop even if either fails. */
bool desktop_start(struct point *room, struct error *error);
bool desktop_open(struct desktop *desktop, struct point size, struct error *error);
void desktop_close(struct desktop *desktop);

struct point desktop_size(const struct desktop *desktop);
struct point desktop_pixel(const struct desktop *desktop, int x, int y); /* of a point */
bool desktop_is_full_screen(const struct desktop *desktop);

/* Keeps it in sight. It leaves alone a window that fills the screen. */
void desktop_resize(const struct desktop *desktop, struct point size);

void desktop_present(struct desktop *desktop, const struct canvas *canvas);
void desktop_sleep(const struct desktop *desktop, struct pollfd *descriptors, size_t count,
                   vfd_time timeout);

#endif
