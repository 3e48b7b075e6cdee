/* Decides which of a VCD's signals is which pin: by --pin, then by name, then by nickname. */
#ifndef FORMATS_TRACE_VCD_PIN_MAP_H
#define FORMATS_TRACE_VCD_PIN_MAP_H

#include "formats/trace/reader.h"
#include "formats/trace/vcd/pin_names.h"
#include "formats/trace/vcd/vcd_signals.h"

enum { PIN_MAP_MAX_PLACE = 1023 };

/* From the weakest to the strongest. */
enum evidence { BY_NOTHING, BY_NICKNAME, BY_NAME, BY_OPTION };

/* Where a pin gets its level. */
struct tap {
    const struct vcd_signal *signal;
    int place; /* of its bit in the signal's value, from the right */
    enum evidence evidence;
    const struct vcd_signal *rival; /* another signal with as good a claim */
};

struct pin_map {
    struct tap taps[PIN_COUNT];
};

/* Finds a signal for every pin that it can, and tells the reader's header what link that means. */
bool pin_map_propose(struct pin_map *map, const struct vcd_signals *signals, struct reader *reader);

/* Once the module is known: keeps the taps that it listens to, and fails if one is lacking. */
bool pin_map_settle(struct pin_map *map, const struct vcd_signals *signals, struct reader *reader);

#endif
