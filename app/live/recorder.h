/* Writes what goes over the link as a timed .vfd, which replays to the same nanosecond. */
#ifndef APP_LIVE_RECORDER_H
#define APP_LIVE_RECORDER_H

#include "app/environment.h"
#include "app/settings.h"
#include "app/wire_copy.h"
#include "formats/trace/vfd_writer.h"

/* All zeros is one that has not begun, and with which the other calls do nothing. */
struct recorder {
    vfd *module;
    const struct settings *settings;
    const struct environment *environment;
    vfd_listener listener;
    struct writer *out;
    struct writer early; /* holds what comes before the header can be written */
    struct vfd_writer writer;
    struct wire_copy wires;
    vfd_time moment;    /* the last that was written */
    vfd_time link_free; /* a transfer that starts then needs no timestamp */
    vfd_time waited;    /* for BUSY, up to the last transfer */
};

/* The recorder must not move until it has ended. Write errors are left in `out`. */
void recorder_begin(struct recorder *recorder, vfd *module, const struct settings *settings,
                    const struct environment *environment, struct writer *out);

/* The header names the link, which a host may choose until its first byte. So nothing is written
 * before that byte, unless this is called. */
void recorder_write_header(struct recorder *recorder);

/* Call before flushing `out`: a recording that is cut short is read up to its last whole line. */
void recorder_end_line(struct recorder *recorder);

/* Both stop listening. The first writes the time at which the run ended, and the second nothing. */
void recorder_end(struct recorder *recorder);
void recorder_close(struct recorder *recorder);

#endif
