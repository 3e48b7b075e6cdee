/* Works out how a dump is written, which its first rows show but nothing in it says. */
#ifndef FORMATS_TRACE_READERS_DUMP_LAYOUT_H
#define FORMATS_TRACE_READERS_DUMP_LAYOUT_H

#include "formats/trace/readers/dump_row.h"

struct dump_layout {
    enum cell_kind cells;
    unsigned offset_base;
    bool is_guess; /* another base would fit as well, and repeat a row another number of times */
    bool could_be_decimal, could_be_swapped;
    bool lacks_offsets; /* od -An */
};

enum { OD_OFFSET_DIGITS = 7 };

/* The digits of the offset that begins a row. */
bool scan_offset(const char **at, struct span *digits);
bool offset_value(struct span digits, unsigned base, uint64_t *offset);

/* The second and later lines that od gives to a row when asked for several types. */
bool is_continuation(const char *line);

/* The first row of a dump in this text, or NULL. */
const char *dump_find(const char *text);
struct dump_layout dump_layout_of(const char *first_row);

#endif
