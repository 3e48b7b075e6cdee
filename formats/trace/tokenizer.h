/* The tokenizer that all readers share. A scan_ function looks at the terminated text at *at. If
 * what it is named for stands there, it moves *at past it; if not, it leaves *at and gives false.
 * Letter case never matters. */
#ifndef FORMATS_TRACE_TOKENIZER_H
#define FORMATS_TRACE_TOKENIZER_H

#include <ctype.h>
#include <string.h>

#include "vfdemu.h"

struct span {
    const char *start;
    size_t length;
};

struct span span_between(const char *start, const char *end);
struct span span_trim(struct span span);
struct span span_rest_of_line(const char *at); /* trimmed */
bool span_is(struct span span, const char *text);
bool span_is_among(struct span span, const char *const *texts); /* which end with NULL */
bool span_is_listed(struct span span, const char *words);       /* with a blank between each two */
bool span_has(struct span span, const char *text);
uint64_t span_number(struct span digits, unsigned base); /* UINT64_MAX if it is none */

/* Foreign text made fit for a message or a name: printable, and cut short if it is long. */
struct excerpt {
    char text[128];
};

struct excerpt span_excerpt(struct span span);

static inline bool at_line_end(const char *at)
{
    return *at == '\n' || *at == '\0';
}

static inline bool at_word_end(const char *at)
{
    return !isalnum((unsigned char)*at) && *at != '_';
}

static inline const char *line_end(const char *at)
{
    const char *end = strchr(at, '\n');
    return end ? end : at + strlen(at);
}

static inline const char *next_line(const char *at)
{
    at = line_end(at);
    return *at ? at + 1 : at;
}

/* A digit's value in bases up to 16, and 16 for any other character. */
static inline unsigned digit_value(char character)
{
    unsigned digit = (unsigned)character - '0';
    unsigned letter = ((unsigned)character | 0x20) - 'a';
    return digit < 10 ? digit : letter < 6 ? 10 + letter : 16;
}

static inline size_t count_digits(const char *at, unsigned base)
{
    size_t count = 0;
    while (digit_value(at[count]) < base)
        count++;
    return count;
}

/* Whether any of the lines of a text begins, after its blanks, with what the test accepts. */
bool scan_finds_line(const char *text, bool (*test)(const char *line));

bool scan_blank(const char **at); /* a space, a tab or a no-break space */
bool scan_blanks(const char **at);
bool scan_char(const char **at, char character);
bool scan_text(const char **at, const char *text);
bool scan_keyword(const char **at, const char *word); /* as a whole word */
bool scan_token(const char **at, struct span *token); /* up to a blank or the line's end */
bool scan_name(const char **at, struct span *name);   /* letters, digits and underscores */

/* A number that is too big reads as UINT64_MAX. */
bool scan_number(const char **at, unsigned base, uint64_t *value);
bool scan_hex_pair(const char **at, uint8_t *byte);

/* A backslash and what C, Python and strace put after it. \x takes at most two digits. */
bool scan_escape(const char **at, uint8_t *byte);
uint8_t scan_string_byte(const char **at); /* an escape, or else the next byte */

/* A signed decimal number of `unit`s (a power of ten), with a point or a comma and perhaps an
 * exponent, in nanoseconds. One that is too big reads as INT64_MAX or its negative. */
bool scan_decimal(const char **at, vfd_time unit, int64_t *time);

/* 03:11:19.970359, and 2026-12-21 or 2026/12/21, in nanoseconds from midnight and from 1970. */
bool scan_clock(const char **at, int64_t *time);
bool scan_date(const char **at, int64_t *time);

#endif
