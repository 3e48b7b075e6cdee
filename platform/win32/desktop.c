/* libuv's loop cannot wait for a window's messages, so the window polls for them. */
#include "platform/desktop.h"

#include <stddef.h>

struct watch *desktop_watch(struct loop *loop, struct SDL_Window *window)
{
    (void)loop, (void)window;
    return NULL;
}

void desktop_stop_watching(struct watch *watch)
{
    (void)watch;
}

void desktop_on_loss(int (*handler)(void *display))
{
    (void)handler;
}
