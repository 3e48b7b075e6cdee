/* Detectors for input that is legal, but only makes sense if it was meant differently. */
#ifndef EMU_HINTS_HINTS_H
#define EMU_HINTS_HINTS_H

#include "emu/firmware.h"

/* ---- baud_detect.c ---- */

enum { EDGE_LOG_SIZE = 96 };

struct edge_log {
    bool closed; /* it is full, or has been explained */
    bool first_rises;
    int count;
    uint64_t offset;
    vfd_time times[EDGE_LOG_SIZE];
};

struct edge {
    vfd_time time; /* less any that the host was held back, which would bend its frames */
    bool rises;
    uint64_t offset; /* of the next byte */
};

/* Each returns true if it has given a hint. */
bool vfd_hint_log_edge(struct edge_log *log, struct firmware_base *base, struct edge edge);
bool vfd_hint_detect_baud(struct edge_log *log, struct firmware_base *base);

/* ---- protocol_detect.c ---- */

enum { SAMPLE_SIZE = 64 };

struct stream_sample {
    bool closed; /* it is full, or has been explained */
    size_t count;
    uint64_t offset;
    uint8_t bytes[SAMPLE_SIZE];
};

/* Each may close the sample. Add to it only while it is open. */
void vfd_hint_sample_byte(struct stream_sample *sample, struct firmware_base *base,
                          struct input input);
void vfd_hint_detect_protocol(struct stream_sample *sample, struct firmware_base *base);

/* ---- utf8_detect.c ---- */

/* One of a firmware's tables for 80h to FFh. */
struct code_table {
    const char *name;
    uint8_t selector[3]; /* the command that selects it */
    const font_index *characters;
};

struct code_tables {
    struct code_table items[FONT_CODE_PAGE_COUNT];
    size_t count, selected;
};

/* Follows a run of text bytes from 80h up. The run is judged whole, since a pair of native
 * characters is often well-formed UTF-8 by chance, and a whole word seldom is. */
struct utf8_run {
    bool open;
    bool after_letter; /* an ASCII letter stands before the run */
    bool malformed;
    bool mixed; /* the glyphs shown for it are of several scripts */
    int script;
    uint64_t offset;
    uint32_t character;
    int missing;
    uint32_t first; /* the first character, and its bytes */
    char first_bytes[5];
    size_t first_length;
};

static inline bool is_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* `shown` is the character that the module draws for the byte. */
void vfd_hint_utf8_add(struct utf8_run *run, struct input input, uint32_t shown);

/* Ends an open run, at the byte that follows it. */
void vfd_hint_utf8_end(struct utf8_run *run, struct firmware_base *base, uint8_t next,
                       const struct code_tables *tables);

#endif
