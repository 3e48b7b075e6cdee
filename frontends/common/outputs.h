/* What a run leaves: --print, the -o files, and diagnostics on standard error as they happen. */
#ifndef FRONTENDS_COMMON_OUTPUTS_H
#define FRONTENDS_COMMON_OUTPUTS_H

#include "frontends/common/options.h"

struct advice;
struct outputs;

/* Call before the first byte, so that a bad name or an unwritable path is refused at once. */
struct outputs *outputs_open(const struct options *options, vfd *module, struct error *error);

/* An animation needs to see the glass on the way. This takes any frame that is due, and returns
 * when whoever moves the clock must call it again, which may be VFD_NEVER. For `quiet_until`, see
 * gif_recorder_sample(). */
vfd_time outputs_sample(struct outputs *outputs, vfd_time quiet_until);

/* For a live host, whose state has this key. It may be NULL, and must last until the commit. */
void outputs_add_suggestion(struct outputs *outputs, const struct advice *suggestion);

/* Both free the outputs, and must come before the module is destroyed. */
bool outputs_commit(struct outputs *outputs, struct error *error);
void outputs_discard(struct outputs *outputs);

/* Writes one file of the module as it is now, in the format that the extension names. */
bool outputs_save_now(const vfd *module, const struct settings *settings, const char *path,
                      struct error *error);

#endif
