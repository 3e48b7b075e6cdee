/* An I²C bus as analysers report it. Only what is written to the module's address is for it. */
#ifndef FORMATS_TRACE_READERS_ANALYSER_I2C_H
#define FORMATS_TRACE_READERS_ANALYSER_I2C_H

#include "formats/trace/readers/analyser_byte.h"

enum { I2C_ADDRESS_COUNT = 128 };

/* All zeros at first. */
struct analyser_i2c {
    bool has_address, is_for_module; /* the transfer under way */
    bool others[I2C_ADDRESS_COUNT];  /* the other addresses that were written to */
    bool has_unaddressed, played_unaddressed;
    bool shows_8_bits; /* an address has had its direction bit, so all have */
};

/* A transfer begins. The address may be shown with its direction bit, as A0 for 50. */
bool analyser_i2c_call(struct reader *reader, struct analyser_i2c *bus, struct span address,
                       enum radix radix, bool is_read);

/* Whether a byte of data that comes now is to be played. */
bool analyser_i2c_accept(struct analyser_i2c *bus);

/* Reads "Address write: 50" and "Data write: 1B" from sigrok's decoder, or "Setup Write to [0xA0] +
 * ACK" and "0x1B + ACK" from Logic 1. `text` becomes the value to play, or else is emptied. */
bool analyser_i2c_read_words(struct reader *reader, struct analyser_i2c *bus, struct span *text,
                             enum radix radix);
bool analyser_i2c_has_words(const char *line);

/* Notes what was left out. */
void analyser_i2c_finish(const struct reader *reader, const struct analyser_i2c *bus);

#endif
