/* What a view draws on and takes input from: a window or the terminal. */
#ifndef FRONTENDS_COMMON_VIEW_BACKEND_H
#define FRONTENDS_COMMON_VIEW_BACKEND_H

#include "platform/clock.h"
#include "platform/loop.h"
#include "render/frame.h"
#include "render/ui/keys.h"
#include "render/ui/view_model.h"

/* The first member of each kind of backend. The view owns `model`. */
struct view_backend {
    const struct view_backend_ops *ops;
    const struct view_model *model;
    struct loop *loop;
    vfd_time painted_at; /* on the wall clock */
};

struct view_backend_ops {
    /* Paints if the glass or the style has `changed`, or the backend's own state has, as after a
     * resize. Returns how long until an overlay expires and it must paint again, or VFD_NEVER. */
    vfd_time (*draw)(struct view_backend *backend, const struct frame *glass, bool changed);

    /* As loop_wait(), but it also wakes for keys and the mouse, and returns what they ask for. */
    struct ui_request (*wait)(struct view_backend *backend, vfd_time timeout);

    /* Shows a short message. */
    void (*notify)(struct view_backend *backend, const char *text);

    /* Call it when `model` has been given another module. */
    void (*module_changed)(struct view_backend *backend);

    void (*close)(struct view_backend *backend);
};

/* Whether this build has a window, and there is a display for it. */
bool window_is_possible(void);
struct view_backend *window_open(struct loop *loop, const struct view_model *model, bool inspect,
                                 struct error *error);

/* Whether standard output is a terminal that can be drawn on. */
bool terminal_is_there(void);
struct view_backend *terminal_open(struct loop *loop, const struct view_model *model,
                                   bool take_keys, struct error *error);

/* Prints the glass once, as ordinary lines. */
void terminal_print(const struct view_model *model);

#endif
