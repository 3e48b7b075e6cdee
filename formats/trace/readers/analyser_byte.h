/* A byte as a logic analyser shows it. Many forms are unambiguous: 0x1B, [1B], '27', \n, COMMA. A
 * bare 7 or 41 depends on the radix that the user chose, which is inferred from the other values.
 */
#ifndef FORMATS_TRACE_READERS_ANALYSER_BYTE_H
#define FORMATS_TRACE_READERS_ANALYSER_BYTE_H

#include "formats/trace/reader.h"

enum radix {
    RADIX_UNKNOWN,
    RADIX_ASCII,
    RADIX_DECIMAL,
    RADIX_HEX,
    RADIX_OCTAL,
    RADIX_BINARY,
    RADIX_COUNT
};

bool analyser_read_byte(struct span value, enum radix radix, uint8_t *byte);
bool analyser_fail_not_a_byte(struct reader *reader, struct span value, const char *at);

/* How many values each radix can read. All zeros at first. */
struct radix_counts {
    size_t readable[RADIX_COUNT];
};

void analyser_count_radixes(struct radix_counts *counts, struct span value);

/* The radix that reads the most values. Adds a note if hex wins only by being the default. */
enum radix analyser_best_radix(const struct reader *reader, const struct radix_counts *counts,
                               enum radix tool_default);

/* Call once the header has the link that the export suggests. Where it holds several analysers,
 * the name in --channel says which kind is meant. */
void analyser_choose_link(struct reader *reader);

/* Notes, once, that the analyser saw a bad frame on this line. */
void analyser_note_frame_error(struct reader *reader, bool *noted);

#endif
