/* A seekable session played against the caller's clock, with pause, step, speed and loop. */
#ifndef APP_PLAYBACK_H
#define APP_PLAYBACK_H

#include "app/live/pace.h"
#include "app/session.h"
#include "render/ui/keys.h"

struct playback {
    struct session *session; /* stays the caller's, who may still be feeding it */
    struct playback_state state;
    vfd_time limit; /* the setting `at`: the module does not run on past it */
    bool touched;   /* the user has worked the controls */
    struct pace pace;
    vfd_time held; /* how long a loop has shown its last picture, in real time */
};

/* It begins playing from the start, or with the setting `at`, paused at that time. */
bool playback_init(struct playback *playback, struct session *session,
                   const struct settings *settings, struct error *error);

/* For a live run's past, which is never played: it begins paused at the present. The second call
 * takes in what has come since, and leaves the module as it is. */
bool playback_init_paused(struct playback *playback, struct session *session, struct error *error);
void playback_measure(struct playback *playback);

/* Plays whatever has fallen due by this time on the caller's clock. */
bool playback_advance(struct playback *playback, vfd_time now, struct error *error);

/* Carries out one of a replay's actions, or a restart or reset, which start again. */
bool playback_handle(struct playback *playback, const struct ui_request *request,
                     struct error *error);

/* On the caller's clock, how long until it may look different with no more input, or VFD_NEVER. */
vfd_time playback_next_change(const struct playback *playback);

/* It has played to its end and come to rest, and the user never touched the controls. */
bool playback_is_over(const struct playback *playback);

#endif
