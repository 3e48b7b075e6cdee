/* The glass, shown as it changes: in a window, on the terminal, or not at all. */
#ifndef FRONTENDS_COMMON_VIEW_VIEW_H
#define FRONTENDS_COMMON_VIEW_VIEW_H

#include "frontends/common/options.h"
#include "platform/loop.h"
#include "render/ui/keys.h"

struct advice;
struct trace_file;
struct view;

/* Either a `live` module, or a `file` with a seekable session. Both stay the caller's. */
struct view_source {
    vfd *live;
    const struct trace_file *file;
    bool host_has_keyboard; /* so a terminal view leaves it alone */
};

/* What only the caller knows of its source. The pointers may be NULL, and must last until the next
 * status is given. */
struct view_status {
    bool paused; /* a live module is then shown as it was, and the user can go back from there */
    const char *failure, *state;
    const struct advice *suggestion; /* for a live module; the view asks a file for its own */
    unsigned pressed;                /* a bit for each of the host's buttons */
};

enum view_request {
    VIEW_CONTINUE,
    VIEW_PAUSE,
    VIEW_RESUME,
    VIEW_RESTART,
    VIEW_RESET,
    VIEW_BUTTON,
    VIEW_QUIT
};

/* What --view asks for, or the default: never VIEW_DEFAULT. */
enum view_kind view_choose(const struct options *options);

/* False if nobody can watch: the view is none, or it is the terminal and standard output is not
 * one. Such a terminal view only prints its last picture, as it closes. */
bool view_is_watched(const struct options *options);

/* A view that nobody waits on needs no loop. */
struct view *view_open(const struct options *options, struct loop *loop, struct view_source source,
                       struct error *error);
void view_close(struct view *view);

/* Shows another source in the same window. If it fails, the view can only be closed. */
bool view_show(struct view *view, struct view_source source, struct error *error);
void view_set_status(struct view *view, struct view_status status);

/* Draws the glass on standard output, unless the view or --print leaves it there anyway. */
void view_print_glass(const struct options *options, const vfd *module);

/* Whether it has played to its end and come to rest, and the user never worked its controls. */
bool view_replay_is_over(const struct view *view);

/* Draws the module if it looks different. Returns how long, in nanoseconds, until it is worth
 * calling again if no byte comes; VFD_NEVER if nothing will change. */
vfd_time view_draw(struct view *view);

/* The same however lately it has drawn, for a caller who is about to be busy. */
void view_draw_now(struct view *view);

/* Sleeps as loop_wait() does, for at most `timeout` nanoseconds or VFD_NEVER, but also wakes for
 * the user, and says what they asked for. */
enum view_request view_wait(struct view *view, vfd_time timeout);

/* What the latest VIEW_BUTTON asked for. */
struct button_move view_button_move(const struct view *view);

#endif
