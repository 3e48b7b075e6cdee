/* A trace that has been read through once, and can now be wound to any moment. It keeps a bounded
 * number of checkpoints, spaced by the work between them, so that a seek replays only a sliver. */
#ifndef APP_SEEK_INDEX_H
#define APP_SEEK_INDEX_H

#include "frontends/cli/options.h"
#include "render/ui/view_model.h"

struct seek_index;

/* Reading it through writes the options' outputs. It ends at --at, if that is given. */
struct seek_index *seek_index_open(const char *path, const struct options *options,
                                   struct error *error);
void seek_index_close(struct seek_index *index);

vfd *seek_index_module(const struct seek_index *index);
const struct history *seek_index_history(const struct seek_index *index);
vfd_time seek_index_length(const struct seek_index *index);

/* The moments at which diagnostics come to light. Those past a generous limit are left out. */
const struct timeline_marker *seek_index_markers(const struct seek_index *index, size_t *count);

/* Past the end, the module runs on by itself. */
bool seek_index_seek(struct seek_index *index, vfd_time time, struct error *error);

/* Winds on to where the next command or character takes effect, or to the end. */
bool seek_index_step(struct seek_index *index, struct error *error);

#endif
