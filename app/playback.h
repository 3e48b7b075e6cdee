/* A reel played against the wall clock, under a transport. */
#ifndef APP_PLAYBACK_H
#define APP_PLAYBACK_H

#include "frontends/cli/options.h"
#include "render/ui/keys.h"
#include "render/ui/view_model.h"

struct show;

/* It begins playing from the start, or with --at, paused at that moment. */
struct show *show_open(const char *path, const struct options *options, struct failure *failure);
void show_close(struct show *show);

/* Puts the show's module, journal and transport in the scene. */
void show_set_scene(const struct show *show, struct scene *scene);

/* Plays whatever has fallen due by this time on the wall clock. */
bool show_advance(struct show *show, vfd_time now, struct failure *failure);

/* Carries out a replay's action, or ACTION_RESET, which starts again. */
bool show_obey(struct show *show, const struct request *request, struct failure *failure);

/* On the wall clock, how long until it may look different; VFD_NEVER if it is standing. */
vfd_time show_next_change(const struct show *show);

/* It has played to its end and come to rest, and the user never touched the transport. */
bool show_is_over(const struct show *show);

#endif
