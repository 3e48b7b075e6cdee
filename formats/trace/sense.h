/* How much sense some bytes make to a module, for choosing between two readings of a text. */
#ifndef FORMATS_TRACE_SENSE_H
#define FORMATS_TRACE_SENSE_H

#include "vfdemu.h"

struct sense {
    size_t commands; /* whole ones of several bytes, with no mistake; 0 if they may be by chance */
    size_t share;    /* percent of the bytes that are in a command or are ASCII text */
};

/* The module is the default one, as the user's is made only once the format is known. */
struct sense sense_of(const uint8_t *bytes, size_t count);

#endif
