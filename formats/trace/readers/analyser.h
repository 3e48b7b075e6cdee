/* What the readers of a protocol analyser's results share. A reader's state begins with a struct
 * analyser.
 *
 * Many forms of a byte are unambiguous: 0x1B, [1B], '27', \n, COMMA. A bare 7 or 41 depends on the
 * radix that the user chose, which is inferred from the other values. */
#ifndef FORMATS_TRACE_READERS_ANALYSER_H
#define FORMATS_TRACE_READERS_ANALYSER_H

#include "formats/trace/reader.h"

enum radix { RADIX_UNKNOWN, RADIX_ASCII, RADIX_DECIMAL, RADIX_HEX, RADIX_OCTAL, RADIX_BINARY };
enum { RADIX_COUNT = RADIX_BINARY + 1, I2C_ADDRESS_COUNT = 128 };

struct analyser {
    enum radix radix;
    size_t readable[RADIX_COUNT]; /* of the values that were counted */
    struct timestamps timestamps;
    bool noted_error;

    /* On I²C, only what is written to the module's address is for it. */
    bool has_address, is_for_module; /* the transfer under way */
    bool others[I2C_ADDRESS_COUNT];  /* the other addresses that were written to */
    bool has_unaddressed, played_unaddressed;
    bool shows_8_bits; /* an address has had its direction bit, so all have */
};

/* Count the first values, then choose the radix that reads the most of them. */
void analyser_count_value(struct analyser *analyser, struct span value);
void analyser_choose_radix(struct reader *reader, enum radix tool_default);

bool analyser_read_byte(struct reader *reader, struct span value, uint8_t *byte);
bool analyser_fail_not_a_byte(struct reader *reader, struct span value);

/* One value, or the several of a transfer, with blanks between them. */
bool analyser_emit_values(struct reader *reader, struct span values);

/* Call once the header has the link that the export suggests. Where it holds several analysers,
 * the name in --channel says which kind is meant. */
void analyser_choose_link(struct reader *reader);

/* Notes, once, that the analyser saw a bad frame on this line. */
void analyser_note_frame_error(struct reader *reader);

/* A transfer begins. The address may be shown with its direction bit, as A0 for 50. */
bool analyser_i2c_call(struct reader *reader, struct span address, bool is_read);

/* Whether a byte of data that comes now is to be played. */
bool analyser_i2c_accept(struct analyser *bus);

/* Reads "Address write: 50" and "Data write: 1B" from sigrok's decoder, or "Setup Write to [0xA0] +
 * ACK" and "0x1B + ACK" from Logic 1. `text` becomes the value to play, or else is emptied. */
bool analyser_i2c_read_words(struct reader *reader, struct span *text);
bool analyser_i2c_has_words(const char *line);

/* Notes what was left out. */
bool analyser_finish(struct reader *reader);

#endif
