/* What data looks like in source code. `previous` is the last punctuation: 'a' after a word, '"'
 * after data, and 0 at the start of a statement. */
#ifndef FORMATS_TRACE_READERS_SOURCE_SYNTAX_H
#define FORMATS_TRACE_READERS_SOURCE_SYNTAX_H

#include "formats/trace/tokenizer.h"

bool opens_bytes(const char *at);
bool opens_array(const char *at, char previous);
bool opens_string(const char *at, char previous);
bool opens_encoded_string(const char *at); /* "text".encode(), to one byte a letter */
bool scan_fromhex(const char **at);        /* up to the quote of fromhex("1b 40") */

bool code_has_data(const char *text);

bool scan_character(const char **at, uint64_t *value);

/* An integer or a character, with any cast and sign. */
bool scan_element(const char **at, uint64_t *value, bool *negative);

#endif
