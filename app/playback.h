/* A reel played against the wall clock, under a transport. */
#ifndef APP_PLAYBACK_H
#define APP_PLAYBACK_H

#include "frontends/cli/options.h"
#include "render/ui/keys.h"
#include "render/ui/view_model.h"

struct playback;

/* It begins playing from the start, or with --at, paused at that moment. */
struct playback *playback_open(const char *path, const struct options *options,
                               struct error *error);
void playback_close(struct playback *show);

/* Puts the show's module, journal and transport in the scene. */
void playback_set_scene(const struct playback *show, struct view_model *scene);

/* Plays whatever has fallen due by this time on the wall clock. */
bool playback_advance(struct playback *show, vfd_time now, struct error *error);

/* Carries out a replay's action, or ACTION_RESET, which starts again. */
bool playback_handle(struct playback *show, const struct ui_request *request, struct error *error);

/* On the wall clock, how long until it may look different; VFD_NEVER if it is standing. */
vfd_time playback_next_change(const struct playback *show);

/* It has played to its end and come to rest, and the user never touched the transport. */
bool playback_is_over(const struct playback *show);

#endif
