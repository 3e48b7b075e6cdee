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

enum { WAVEFORM_MAX_CHANGES = 20 };

/* In order of time. The last ones may follow the transfer's end, to put the lines at rest. */
struct waveform {
    struct pin_change changes[WAVEFORM_MAX_CHANGES];
    size_t count;
};

struct waveform waveform_of_transfer(const vfd_info *info, const vfd_transfer *transfer);

#endif
