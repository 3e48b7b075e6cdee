/* Moves a live module's clock: plays the prelude or the feed, and stops wherever an animation
 * wants a sample. */
#ifndef APP_LIVE_LIVE_CLOCK_H
#define APP_LIVE_LIVE_CLOCK_H

#include "app/live/tx_queue.h"
#include "app/player.h"
#include "frontends/cli/outputs.h"

struct pace {
    struct tx_queue *queue;
    struct outputs *outputs;
    struct player *prelude; /* until a client takes over; else NULL */
    bool prelude_is_over;
};

void pace_drop_prelude(struct pace *pace);

/* Leaves time at `until`, unless a reset has already taken it further. */
void pace_advance(struct pace *pace, vfd_time until);

/* These stop early: once the feed is empty, and once the module has executed all of it too. */
bool pace_send(struct pace *pace, vfd_time until);
bool pace_finish(struct pace *pace, vfd_time until);

/* When it is next worth advancing; VFD_NEVER at rest. */
vfd_time pace_next_change(const struct pace *pace);

#endif
