/* The first part of a VCD, up to $enddefinitions (IEEE 1364, section 18.2). */
#ifndef FORMATS_TRACE_READERS_VCD_HEADER_H
#define FORMATS_TRACE_READERS_VCD_HEADER_H

#include "formats/trace/levels.h"

enum { FEMTOSECONDS_PER_NS = 1000000, VCD_MAX_PATH = 4096, VCD_MAX_DEPTH = 256 };

/* What a code stands for. */
struct vcd_wire {
    struct trace_signal *signal; /* the first to be declared with it */
    vfd_pins pins;               /* that follow it */
    bool is_line;                /* and no vector */
};

struct vcd_header {
    struct levels levels;
    uint64_t tick;          /* the timescale, in femtoseconds */
    struct vcd_wire *wires; /* a hash table by code, for free() */
    size_t wire_mask;       /* its size, less one */

    bool begun;              /* a declaration has been seen */
    char path[VCD_MAX_PATH]; /* of the open scopes, each with its dot */
    size_t scope_ends[VCD_MAX_DEPTH + 1];
    int depth;
};

bool vcd_header_recognise(const char *text);

/* One step. Also fills in the reader's own header, if the file is one that we wrote. */
bool vcd_header_read(struct reader *reader, struct vcd_header *header);

static inline bool vcd_is_space(char character)
{
    return character == ' ' || character == '\t' || character == '\n';
}

/* The wire with that code, or else the empty place where it belongs. */
static inline struct vcd_wire *vcd_find_wire(const struct vcd_header *header, struct span code)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < code.length; i++)
        hash = (hash ^ hash >> 15 ^ (uint8_t)code.start[i]) * 2654435761U;
    for (hash ^= hash >> 15;; hash++) {
        struct vcd_wire *wire = &header->wires[hash & header->wire_mask];
        size_t same = 0;
        while (wire->signal && same < code.length && wire->signal->code[same] == code.start[same])
            same++;
        if (!wire->signal || (same == code.length && !wire->signal->code[same]))
            return wire;
    }
}

#endif
