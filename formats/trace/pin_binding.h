/* Gives a pin a signal, or one bit of it, keeping whichever has the best claim. */
#ifndef FORMATS_TRACE_PIN_BINDING_H
#define FORMATS_TRACE_PIN_BINDING_H

#include "formats/trace/lines.h"
#include "formats/trace/reader.h"
#include "formats/trace/signal_table.h"

enum { PIN_MAP_MAX_BIT = 1023, WHOLE_SIGNAL = -1 };

/* From the weakest to the strongest. */
enum evidence {
    BY_NOTHING,
    BY_PREFIXED_ALIAS, /* sys_clk */
    BY_ALIAS,          /* clk */
    BY_PREFIXED_NAME,  /* flash_sck */
    BY_OWN_PREFIX,     /* lcd_clk; or x_clk, where the data is x_mosi */
    BY_NAME,           /* sck */
    BY_OPTION
};

/* Where a pin gets its level. */
struct pin_binding {
    const struct trace_signal *signal;
    int position; /* of its bit in the signal's value, from the right */
    enum evidence evidence;
    struct pin_match match;         /* unless it is by option */
    bool guessed_order;             /* it is of a vector whose indices rise */
    vfd_pins roles;                 /* of a line: the pins that it is, or may be */
    const struct trace_signal *tie; /* another signal that fits as well */
};

struct pin_map {
    struct pin_binding bindings[MAX_SAMPLE_LINES];
    vfd_pins chosen;         /* by --pin, even as "none" */
    vfd_pins bound;          /* those that pin_map_finish() has kept */
    vfd_pins idle, floating; /* their levels at first, and when they are let go */
};

/* The pins that have at least this evidence. */
vfd_pins pin_map_found(const struct pin_map *map, enum evidence least);

/* Offers the candidate's signal, or its bit of that index. False if that has the wrong width. */
bool pin_map_offer(struct pin_map *map, vfd_pins pins, struct pin_binding candidate, int64_t index);

/* Applies one --pin PIN=SIGNAL, which overrides any before it. */
bool pin_map_apply_option(struct pin_map *map, const struct signal_table *signals,
                          struct reader *reader, const char *option);

static inline struct excerpt name_excerpt(const char *name)
{
    return span_excerpt((struct span){name, strlen(name)});
}

#endif
