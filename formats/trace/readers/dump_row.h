/* One row of a dump, after its offset: cells of digits, then perhaps the same bytes as text. */
#ifndef FORMATS_TRACE_READERS_DUMP_ROW_H
#define FORMATS_TRACE_READERS_DUMP_ROW_H

#include "formats/trace/tokenizer.h"

enum { DUMP_ROW_MAX_BYTES = 1024 };

enum cell_kind {
    CELL_HEX_BYTE,      /* hexdump -C, od -tx1 */
    CELL_HEX_GROUP,     /* xxd: bytes in their order */
    CELL_HEX_WORD,      /* hexdump, od -x, xxd -e: little-endian */
    CELL_BINARY,        /* xxd -b */
    CELL_OCTAL_BYTE,    /* od -b */
    CELL_OCTAL_WORD,    /* od */
    CELL_DECIMAL_WORD,  /* hexdump -d */
    CELL_CHARACTER,     /* od -c */
    CELL_DECIMAL_BYTE,  /* od -tu1; from here on, decimals right-aligned in a fixed width */
    CELL_SIGNED_BYTE,   /* od -td1 */
    CELL_UNSIGNED_WORD, /* od -d */
    CELL_SIGNED_WORD,   /* od -s */
    CELL_UNSIGNED_LONG, /* od -tu4 */
    CELL_SIGNED_LONG    /* od -i */
};

struct dump_row {
    uint8_t bytes[DUMP_ROW_MAX_BYTES];
    size_t count;
    size_t last_cell_size;
    bool confirmed;        /* by the text beside it */
    bool is_little_endian; /* xxd -e right-aligns a short last word */
};

/* On failure *at is the cell at fault. */
bool dump_row_scan(const char **at, enum cell_kind kind, struct dump_row *row);

#endif
