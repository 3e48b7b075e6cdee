/* Where a view shows its scene: a window or the terminal. */
#ifndef FRONTENDS_CLI_VIEW_SCREEN_H
#define FRONTENDS_CLI_VIEW_SCREEN_H

#include <poll.h>

#include "platform/clock.h"
#include "render/frame.h"
#include "render/ui/keys.h"
#include "render/ui/view_model.h"

/* The first member of each kind of screen. The scene stays the view's, which keeps it current. */
struct screen {
    const struct screen_type *type;
    const struct view_model *scene;
    vfd_time painted_at; /* on the wall clock */
};

struct screen_type {
    /* Paints if the glass or its look has `changed`, or the screen has reasons of its own. Returns
     * how long until it will have, or VFD_NEVER. */
    vfd_time (*draw)(struct screen *screen, const struct frame *glass, bool changed);

    /* As sleep_on(), but it also wakes for the user. */
    struct request (*wait)(struct screen *screen, struct pollfd *descriptors, size_t count,
                           vfd_time timeout);

    /* Tells the user something in passing. */
    void (*notify)(struct screen *screen, const char *text);

    /* The scene has another module. */
    void (*recast)(struct screen *screen);

    void (*close)(struct screen *screen);
};

/* Whether this build has a window, and there is a display for it. */
bool window_is_possible(void);
struct screen *window_open(const struct view_model *scene, bool inspect, struct error *error);

/* Whether standard output is a terminal that can be drawn on. */
bool terminal_is_there(void);
struct screen *terminal_open(const struct view_model *scene, bool take_keys, struct error *error);

/* Prints the glass once, as ordinary lines. */
void terminal_print(const struct view_model *scene);

/* As poll() with a timeout in nanoseconds or VFD_NEVER, and with up to two more descriptors that
 * are only to wake it. Any that is negative is ignored. */
void poll_with_timeout(struct pollfd *descriptors, size_t count, const int wakers[2],
                       vfd_time timeout);

#endif
