/* What data looks like in source code. `previous` is the last punctuation: 'a' after a word, '"'
 * after data, and 0 at the start of a statement. */
#ifndef FORMATS_TRACE_READERS_SOURCE_SYNTAX_H
#define FORMATS_TRACE_READERS_SOURCE_SYNTAX_H

#include "formats/trace/tokenizer.h"

bool source_has_data(const char *at);
bool source_opens_bytes(const char *at);
bool source_opens_array(const char *at, char previous);
bool source_opens_string(const char *at, char previous);
bool source_opens_encoded_string(
    const char *at); /* "text".encode(), in any encoding but UTF-16 or UTF-32 */
bool source_scan_fromhex(const char **at); /* up to the quote of fromhex("1b 40") */

/* How many characters are code, in a text that has data or is a program. */
size_t source_claim(const char *text);

/* Whether the literals of that text are not all that it sends. */
bool source_must_run(const char *text);

bool source_scan_character(const char **at, uint64_t *value);

/* An integer or a character, with any cast and sign. */
bool source_scan_element(const char **at, uint64_t *value, bool *negative);

#endif
