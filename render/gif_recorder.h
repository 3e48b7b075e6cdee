/* Records the glass as an animated GIF that keeps emulated time. This unit calls giflib, so a
 * build without that library omits it. */
#ifndef RENDER_GIF_RECORDER_H
#define RENDER_GIF_RECORDER_H

#include "render/style.h"
#include "util/writer.h"
#include "vfdemu.h"

#define GIF_DEFAULT_LIMIT (60 * VFD_SECOND)

struct gif_recorder;

/* Records from now, for at most `limit`, or the default if that is 0. The stream stays the
 * caller's, and so do its errors. */
struct gif_recorder *gif_recorder_open(struct writer *stream, vfd *module,
                                       const struct style *style, vfd_time limit,
                                       struct error *error);

/* When the next sample is due, or VFD_NEVER past the limit. Sampling earlier does nothing. */
vfd_time gif_recorder_next_sample(const struct gif_recorder *gif);

/* The caller knows that the module gets no input before `quiet_until`, which may be 0. No sample is
 * then due until that time, or until the module changes by itself. */
void gif_recorder_sample(struct gif_recorder *gif, vfd_time quiet_until);

/* Ends the file. With `until_idle` it first records what the module goes on to show by itself,
 * such as an endless blink, and then restores the module. */
bool gif_recorder_finish(struct gif_recorder *gif, bool until_idle, struct error *error);

/* After gif_recorder_finish(): the limit if it cut the animation short, or else 0. */
vfd_time gif_recorder_cut_at(const struct gif_recorder *gif);

void gif_recorder_free(struct gif_recorder *gif);

#endif
