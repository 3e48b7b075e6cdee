/* Writes what goes over the link as a timed .vfd, which replays to the same nanosecond. */
#ifndef RECORDER_H
#define RECORDER_H

#include "formats/trace/vfd_writer.h"

struct recorder {
    vfd *module;
    vfd_listener listener;
    struct vfd_writer writer;
    vfd_time link_free; /* a transfer that starts then needs no timestamp */
    vfd_time waited;    /* for BUSY, up to the last transfer */
};

/* The recorder must not move until it has ended. Write errors are left in `out`. */
void recorder_begin(struct recorder *recorder, vfd *module, const struct trace_header *header,
                    struct writer *out);

/* Call before flushing `out`: a recording that is cut short is read up to its last whole line. */
void recorder_end_line(struct recorder *recorder);

/* Writes the time at which the run ended, and stops listening. */
void recorder_end(struct recorder *recorder);

#endif
