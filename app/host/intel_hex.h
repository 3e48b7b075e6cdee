/* Firmware in the Intel HEX format, as avr-objcopy and the Arduino IDE write it. */
#ifndef APP_HOST_INTEL_HEX_H
#define APP_HOST_INTEL_HEX_H

#include <stddef.h>
#include <stdint.h>

#include "util/error.h"

/* Fills `flash` with the file's data, and with FFh elsewhere. Data past `capacity` is left out, but
 * counts towards `used`, which is the address after the last byte. `name` is for messages. */
bool intel_hex_read(const char *text, size_t size, const char *name, uint8_t *flash,
                    size_t capacity, size_t *used, struct error *error);

/* Whether a file begins as Intel HEX does. */
bool intel_hex_recognise(const char *text, size_t size);

#endif
