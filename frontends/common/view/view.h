/* The glass, shown as it changes: in a window, on the terminal, or not at all. */
#ifndef FRONTENDS_COMMON_VIEW_VIEW_H
#define FRONTENDS_COMMON_VIEW_VIEW_H

#include "frontends/common/options.h"
#include "platform/loop.h"

struct trace_file;
struct view;

enum view_request { VIEW_CONTINUE, VIEW_RESET, VIEW_QUIT };

/* What --view asks for, or the default: never VIEW_DEFAULT. */
enum view_kind view_choose(const struct options *options);

/* False if nobody can watch: the view is none, or it is the terminal and standard output is not
 * one. Such a terminal view only prints its last picture, as it closes. */
bool view_is_watched(const struct options *options);

/* Shows either a `live` module or a `file` with a seekable session; the other is NULL. The file
 * stays the caller's to read on. A view that nobody waits on needs no loop. */
struct view *view_open(const struct options *options, struct loop *loop, vfd *live,
                       const struct trace_file *file, struct error *error);
void view_close(struct view *view);

/* Draws the glass on standard output, unless the view or --print leaves it there anyway. */
void view_print_glass(const struct options *options, const vfd *module);

/* Whether it has played to its end and come to rest, and the user never worked its controls. */
bool view_replay_is_over(const struct view *view);

/* Draws the module if it looks different. Returns how long, in nanoseconds, until it is worth
 * calling again if no byte comes; VFD_NEVER if nothing will change. */
vfd_time view_draw(struct view *view);

/* Sleeps as loop_wait() does, for at most `timeout` nanoseconds or VFD_NEVER, but also wakes for
 * the user, and says what they asked for. */
enum view_request view_wait(struct view *view, vfd_time timeout);

#endif
