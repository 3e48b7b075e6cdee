/* A trace played at once, with no view. */
#ifndef CLI_REPLAY_HEADLESS_H
#define CLI_REPLAY_HEADLESS_H

#include "cli/replay/player.h"

/* Plays to the end or to --at, then writes what --print and -o ask for. */
bool play_headless(struct player *player, const struct options *options, struct failure *failure);

#endif
