/* Decides which of a capture's signals is which pin: by --pin, then by name, then by alias. */
#ifndef FORMATS_TRACE_PIN_MAP_H
#define FORMATS_TRACE_PIN_MAP_H

#include "formats/trace/pin_names.h"
#include "formats/trace/reader.h"
#include "formats/trace/signal_table.h"

enum { PIN_MAP_MAX_BIT = 1023 };

/* From the weakest to the strongest. */
enum evidence { BY_NOTHING, BY_ALIAS, BY_NAME, BY_OPTION };

/* Where a pin gets its level. */
struct pin_binding {
    const struct trace_signal *signal;
    int position; /* of its bit in the signal's value, from the right */
    enum evidence evidence;
    const struct trace_signal *tie; /* another signal that fits as well */
};

struct pin_map {
    struct pin_binding bindings[PIN_COUNT];
    vfd_pins bound; /* those that pin_map_finish() has kept */
};

/* Finds a signal for every pin that it can, and puts the link that they imply in the header. */
bool pin_map_propose(struct pin_map *map, const struct signal_table *signals,
                     struct reader *reader);

/* Once the module is known: keeps the pins that it listens to, and fails if one is missing. */
bool pin_map_finish(struct pin_map *map, const struct signal_table *signals, struct reader *reader);

#endif
