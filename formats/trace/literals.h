/* The two ways to write bytes that several formats have in common: hex words and quoted strings.
 * Either may be longer than the input's lookahead, so each is read a piece at a time. */
#ifndef FORMATS_TRACE_LITERALS_H
#define FORMATS_TRACE_LITERALS_H

#include "formats/trace/reader.h"

enum { LITERAL_PIECE = 1024 }; /* bytes; a whole piece always lies within the lookahead */

/* 1B, 1b40, 0x1B, \x1B, $1B, 1Bh or an unpadded A. Gives the digits, which come in pairs unless
 * there is only one. */
bool literal_scan_hex(const char **at, struct span *digits);
void literal_emit_hex(struct reader *reader, struct span digits);

/* Fails for the token at `at`, which is not a hex word, and says how one is written. */
bool literal_fail_not_hex(struct reader *reader, const char *at);

/* Fails for the * of a dump without offsets. */
bool literal_fail_lost_repeats(struct reader *reader, const char *at);

struct string_piece {
    uint8_t bytes[LITERAL_PIECE];
    size_t count;
    bool closed;
};

/* Reads the next piece of a string with C escapes, and its closing quote if the piece reaches it.
 */
bool literal_read_string(struct reader *reader, const char *at, char quote,
                         struct string_piece *piece);

/* The same for the string that *quote opened. Emits it if wanted, and clears *quote at its end. */
bool literal_emit_string(struct reader *reader, const char *at, char *quote, bool wanted);
bool literal_fail_open_string(struct reader *reader, const char *at);

#endif
