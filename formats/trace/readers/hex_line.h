/* What a line of numbers holds, as far as can be told before it is read. */
#ifndef FORMATS_TRACE_READERS_HEX_LINE_H
#define FORMATS_TRACE_READERS_HEX_LINE_H

#include "formats/trace/readers/dump_row.h"

/* The words of a line. */
struct tally {
    size_t hex, other, longest;
    size_t bytes;             /* that the words of hex make */
    size_t decimal, hundreds; /* words that are a byte in decimal, and those with three digits */
    bool opens_with_prose;
};

/* A comment, or the characters that od -z shows beside the bytes. */
bool hex_at_comment(const char *at);

/* "10: 1B 40", but not "1B: 40: 0C". */
bool hex_scan_line_number(const char **at);

bool hex_skip_separator(const char **at);

/* Bytes, and beside them the same bytes as text. */
bool hex_scan_row(const char *at, struct dump_row *row);

/* `counts` is 1 where a count may come before prose, as in "Sent: 4 bytes". */
struct tally hex_tally_words(const char *at, size_t counts);

/* The same after any prefix. */
struct tally hex_tally_line(const char *at);

/* A number that begins a line, with no colon. */
bool hex_scan_offset(const char **at, unsigned base, uint64_t *offset);

/* Whether the line's first word has more digits than the pairs that follow it. */
bool hex_has_wide_first_word(const char *at);

/* The base of such offsets, if they add up; else 0. The more they look like the bytes, the more
 * lines it takes to prove them. */
unsigned hex_find_offset_base(const char *text);

#endif
