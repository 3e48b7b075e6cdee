/* The signals of a capture of levels, whatever its format. */
#ifndef FORMATS_TRACE_SIGNAL_TABLE_H
#define FORMATS_TRACE_SIGNAL_TABLE_H

#include "formats/trace/tokenizer.h"

enum { SIGNAL_MAX_COUNT = 500000, SIGNAL_MAX_NAME_MEGABYTES = 64 };

struct trace_signal {
    char *code;             /* identifies the wire, which several signals may name */
    const char *path;       /* "bench.host.tx" */
    const char *name;       /* the end of the path: "tx" */
    size_t channel;         /* an analyser's number for it */
    vfd_pins pins;          /* the bits of an event that follow it, once the module is known */
    vfd_pins roles;         /* the pins that it is, or may be found to be */
    int depth;              /* in scopes */
    int32_t left, right;    /* the indices of its outermost bits */
    bool has_bits;          /* false for a real number or a string */
    bool was_low, was_high; /* so far, if it is a single line */
};

static inline void signal_see_level(struct trace_signal *signal, bool high)
{
    *(high ? &signal->was_high : &signal->was_low) = true;
}

static inline bool signal_has_moved(const struct trace_signal *signal)
{
    return signal->was_low && signal->was_high;
}

/* All zeros is an empty list. */
struct signal_table {
    struct trace_signal *items;
    size_t count, capacity, name_bytes;
};

/* Adds a copy. Fails past the limits. */
bool signal_table_add(struct signal_table *signals, struct trace_signal signal);
void signal_table_release(struct signal_table *signals);

int64_t signal_width(const struct trace_signal *signal);

struct signal_list {
    char text[1200];
};

/* For a message: as many as fit, and a count of the rest. */
struct signal_list signal_table_describe(const struct signal_table *signals);

#endif
