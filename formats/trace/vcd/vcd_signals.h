/* The signals that a VCD declares. */
#ifndef FORMATS_TRACE_VCD_VCD_SIGNALS_H
#define FORMATS_TRACE_VCD_VCD_SIGNALS_H

#include "formats/trace/tokenizer.h"

enum { VCD_MAX_SIGNALS = 500000, VCD_MAX_NAME_MEGABYTES = 64 };

struct vcd_signal {
    char *code;          /* stands for it among the value changes; signals may share one */
    const char *path;    /* "bench.host.tx" */
    const char *name;    /* the end of the path: "tx" */
    int depth;           /* in scopes */
    int32_t left, right; /* the indices of its outermost bits */
    bool has_bits;       /* it is no real number or string */
};

/* All zeros is an empty list. */
struct vcd_signals {
    struct vcd_signal *items;
    size_t count, capacity, name_bytes;
    const char **sorted_codes;
};

/* Adds a copy. Fails past the limits. */
bool vcd_signals_add(struct vcd_signals *signals, struct vcd_signal signal);
void vcd_signals_release(struct vcd_signals *signals);

/* Call once, after the last signal is added and before a code is looked up. */
bool vcd_signals_index(struct vcd_signals *signals);
bool vcd_signals_have_code(const struct vcd_signals *signals, struct span code);

int64_t vcd_signal_width(const struct vcd_signal *signal);

struct signal_list {
    char text[1200];
};

/* For a message: as many as fit, and a count of the rest. */
struct signal_list vcd_signals_list(const struct vcd_signals *signals);

#endif
