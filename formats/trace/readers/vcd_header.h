/* The first part of a VCD, up to $enddefinitions (IEEE 1364, section 18.2). */
#ifndef FORMATS_TRACE_READERS_VCD_HEADER_H
#define FORMATS_TRACE_READERS_VCD_HEADER_H

#include "formats/trace/levels.h"

enum { FEMTOSECONDS_PER_NS = 1000000, VCD_MAX_PATH = 4096, VCD_MAX_DEPTH = 256 };

struct vcd_header {
    struct levels levels;
    uint64_t tick;                 /* the timescale, in femtoseconds */
    struct trace_signal **by_code; /* for free() */

    bool begun;              /* a declaration has been seen */
    char path[VCD_MAX_PATH]; /* of the open scopes, each with its dot */
    size_t scope_ends[VCD_MAX_DEPTH + 1];
    int depth;
};

bool vcd_header_recognise(const char *text);

/* One step. Also fills in the reader's own header, if the file is one that we wrote. */
bool vcd_header_read(struct reader *reader, struct vcd_header *header);

/* One of the signals with that code, or NULL. */
struct trace_signal *vcd_header_find(const struct vcd_header *header, struct span code);

#endif
