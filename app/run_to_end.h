/* A trace played at once, with no view. */
#ifndef APP_RUN_TO_END_H
#define APP_RUN_TO_END_H

#include "app/player.h"

/* Plays to the end or to --at, then writes what --print and -o ask for. */
bool play_headless(struct player *player, const struct options *options, struct error *error);

/* The same, calling `between` before the first event and after each. That may fail the playing. */
typedef bool headless_hook(void *context, struct error *error);
bool play_headless_with(struct player *player, const struct options *options,
                        headless_hook *between, void *context, struct error *error);

#endif
