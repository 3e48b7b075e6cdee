/* Turns a file's bytes, block by block, into UTF-8 whose lines end in \n. */
#ifndef FORMATS_TRACE_ENCODING_H
#define FORMATS_TRACE_ENCODING_H

#include "formats/trace/tokenizer.h"

enum encoding_kind { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

struct encoding {
    enum encoding_kind kind;
    uint32_t high_surrogate;
    bool after_carriage_return;
};

/* Finds the encoding from the first block, and takes any byte-order mark off it. */
struct encoding encoding_detect(struct span *block);

/* Every block but the last must have an even length. `out` needs room for twice the block. Returns
 * the end of what was written. */
char *encoding_convert(struct encoding *encoding, struct span block, char *out);

#endif
