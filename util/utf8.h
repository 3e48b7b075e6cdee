/* UTF-8, and making untrusted text safe to show. */
#ifndef UTIL_UTF8_H
#define UTIL_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* Writes one character, with no terminator, and returns its length. */
size_t utf8_encode(uint32_t character, char out[4]);

/* Reads one character and returns its length, or 0 if it is malformed or cut short. */
size_t utf8_decode(const char *text, size_t length, uint32_t *character);

/* Copies text as valid UTF-8 that cannot control a terminal: controls and malformed bytes become
 * \xNN. What does not fit in `size` is cut between characters. Returns out. */
char *utf8_printable(const char *text, size_t length, char *out, size_t size);

#endif
