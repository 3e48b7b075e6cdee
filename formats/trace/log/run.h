/* A run of bytes in a line: cells of one spelling, and what follows them. */
#ifndef FORMATS_TRACE_LOG_RUN_H
#define FORMATS_TRACE_LOG_RUN_H

#include "formats/trace/literals.h"

enum spelling { SPELLING_HEX, SPELLING_BINARY, SPELLING_DECIMAL, SPELLING_STRING, SPELLING_COUNT };

enum ending {
    ENDS_BADLY,
    ENDS_IN_WORDS,    /* such as "ACK" or "(2 bytes)" */
    ENDS_CLEANLY,     /* in nothing, a closing bracket or a comment */
    ENDS_IN_ITS_TEXT, /* the same bytes, as characters */
    ENDS_LATER        /* it is too long for one piece */
};

/* What some cell of a run has. */
enum {
    HAS_PAIR = 1 << 0,    /* 1B */
    HAS_DIGIT = 1 << 1,   /* A, unpadded */
    HAS_ZERO = 1 << 2,    /* 0A, padded */
    HAS_GROUP = 1 << 3,   /* 1B40 */
    HAS_LETTER = 1 << 4,  /* beside a digit, as no word or decimal number has */
    HAS_MARK = 1 << 5,    /* 0x, \x, $, h, or a string's b or escape */
    HAS_SIGN = 1 << 6,    /* FFFFFFF8 or 0b00011011, which are one byte among pairs */
    HAS_BRACKET = 1 << 7, /* before the first, as in a list */
    HAS_TEXT = 1 << 8,    /* a column of it, after the last */
    HAS_SURE_BASE = HAS_MARK | HAS_LETTER | HAS_ZERO | HAS_SIGN
};

enum { RUN_PIECE = 4096 /* characters */ };

struct run {
    enum spelling spelling;
    unsigned features;
    char separator; /* after the first cell, or 0 if it has only one */
    bool is_uneven; /* others differ */
    char quote;
    const char *start, *end;
    enum ending ending;
    size_t count;
    uint8_t bytes[RUN_PIECE + 2 * LITERAL_PIECE];
};

/* Blanks and a terminal's colour codes. */
bool scan_space(const char **at);

bool at_comment(const char *at);

/* What stands between two cells: their punctuation, a blank, + for nothing, or ] if each is in
 * brackets or quotes. Returns 0 if a bracket closes and no other opens. */
char scan_separator(const char **at, enum spelling spelling);

/* Reads a run in run->spelling, if one begins here; or the rest of a string, if run->quote is set.
 * `known` has the features of the runs like it, which settle what one alone leaves open. */
bool run_scan(struct run *run, const char *at, unsigned known);

#endif
