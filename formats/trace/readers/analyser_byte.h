/* A byte as a logic analyser shows it. Many forms speak for themselves: 0x1B, [1B], '27', \n,
 * COMMA. A bare 7 or 41 depends on the radix that the user chose, which its neighbours give away.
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

bool value_read(struct span value, enum radix radix, uint8_t *byte);
bool fail_not_a_value(struct reader *reader, struct span value, const char *at);

/* How many values each radix can read. All zeros at first. */
struct radix_poll {
    size_t votes[RADIX_COUNT];
};

void radix_vote(struct radix_poll *poll, struct span value);

/* Says so if hex wins only by being the default. */
enum radix radix_elected(const struct reader *reader, const struct radix_poll *poll,
                         enum radix tool_default);

/* Says, once, that the analyser saw a bad frame on this line. */
void note_frame_error(struct reader *reader, bool *noted);

#endif
