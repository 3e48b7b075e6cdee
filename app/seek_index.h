/* A trace that has been read through once, and can now be wound to any moment. It keeps a bounded
 * number of checkpoints, spaced by the work between them, so that a seek replays only a sliver. */
#ifndef APP_SEEK_INDEX_H
#define APP_SEEK_INDEX_H

#include "frontends/cli/options.h"
#include "render/ui/view_model.h"

struct reel;

/* Reading it through writes the options' outputs. It ends at --at, if that is given. */
struct reel *reel_open(const char *path, const struct options *options, struct failure *failure);
void reel_close(struct reel *reel);

vfd *reel_module(const struct reel *reel);
const struct journal *reel_journal(const struct reel *reel);
vfd_time reel_length(const struct reel *reel);

/* The moments at which diagnostics come to light. Those past a generous limit are left out. */
const struct flag *reel_flags(const struct reel *reel, size_t *count);

/* Past the end, the module runs on by itself. */
bool reel_seek(struct reel *reel, vfd_time time, struct failure *failure);

/* Winds on to where the next command or character takes effect, or to the end. */
bool reel_step(struct reel *reel, struct failure *failure);

#endif
