/* What SDL does not offer of the window system. Only a build with SDL has it. */
#ifndef PLATFORM_DESKTOP_H
#define PLATFORM_DESKTOP_H

#include "platform/loop.h"

struct SDL_Window;

/* Has the window's events wake the loop. Returns NULL if they cannot, and must be polled for. Stop
 * watching, which accepts NULL, before the window is destroyed. */
struct watch *desktop_watch(struct loop *loop, struct SDL_Window *window);
void desktop_stop_watching(struct watch *watch);

/* Where a broken connection to the display would end the process, has this called instead, from
 * within SDL. It must not return. */
void desktop_on_loss(int (*handler)(void *display));

#endif
