/* Records the glass as an animated GIF that keeps emulated time. */
#ifndef RENDER_GIF_RECORDER_H
#define RENDER_GIF_RECORDER_H

#include <stdio.h>

#include "render/style.h"
#include "vfdemu.h"

#define GIF_DEFAULT_LIMIT (60 * VFD_SECOND)

struct gif;

/* Records from now, for at most `limit`, or the default if that is 0. The stream stays the
 * caller's, and so do its errors. */
struct gif *gif_open(FILE *stream, vfd *module, const struct look *look, vfd_time limit,
                     struct failure *failure);

/* When the glass must next be seen: after now if it has just been, VFD_NEVER past the limit.
 * Sampling before that time does nothing. */
vfd_time gif_next_sample(const struct gif *gif);
void gif_sample(struct gif *gif);

/* Ends the file. With `play_out`, for a run that no --at has stopped, it first records what the
 * module goes on to show by itself, such as an endless blink, and then puts the module back. */
bool gif_finish(struct gif *gif, bool play_out, struct failure *failure);

/* After gif_finish(): the length at which the animation was cut, to tell the user, or 0. */
vfd_time gif_cut_at(const struct gif *gif);

void gif_free(struct gif *gif);

#endif
