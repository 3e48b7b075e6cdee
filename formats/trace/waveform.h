/* The waveform with which a correct host would make a byte-level transfer. It keeps well inside
 * every datasheet's limits, and the edge that latches the byte comes at the transfer's end. */
#ifndef FORMATS_TRACE_WAVEFORM_H
#define FORMATS_TRACE_WAVEFORM_H

#include "vfdemu.h"

/* From `time` on, `pins` have these levels. */
struct pin_change {
    vfd_time time;
    vfd_pins pins, levels;
};

enum { WAVEFORM_MAX_CHANGES = 64 };

/* In order of time. The last ones may follow the transfer's end, to put the lines at rest. */
struct waveform {
    struct pin_change changes[WAVEFORM_MAX_CHANGES];
    size_t count;
};

/* What one transfer's drawing needs to know of those before it. */
struct waveform_host {
    const vfd_info *info;
    uint8_t address;
    vfd_time byte_time; /* the link's usual one */
    uint8_t reply;      /* that the next byte clocks out, on the sync link */
    vfd_time free_from; /* a faster transfer is drawn more slowly, from as early as this */
    bool addressed;     /* on I²C, where all the bytes are one write */
};

struct waveform waveform_of_transfer(struct waveform_host *host, const vfd_transfer *transfer);

/* What the host does after its last byte, from this time on. */
struct waveform waveform_of_end(struct waveform_host *host, vfd_time time);

#endif
