/* Detectors for a host that uses the wrong baud rate, bit order, protocol or text encoding. */
#ifndef EMU_HINTS_HINTS_H
#define EMU_HINTS_HINTS_H

#include "emu/firmware.h"

/* ---- baud_detect.c ---- */

enum { EDGE_LOG_SIZE = 96 };

struct edge_log {
    bool closed; /* it is full, or needs no further checks */
    bool first_rises;
    int count;
    uint64_t offset;
    vfd_time times[EDGE_LOG_SIZE];
};

struct edge {
    vfd_time time; /* without the time spent waiting for BUSY, which would stretch frames */
    bool rises;
    uint64_t offset; /* of the next byte */
};

/* Each returns true if it has given a hint. */
bool vfd_hint_log_edge(struct edge_log *log, struct firmware_base *base, struct edge edge);
bool vfd_hint_detect_baud(struct edge_log *log, struct firmware_base *base);

/* ---- protocol_detect.c ---- */

enum { SAMPLE_SIZE = 64 };

struct stream_sample {
    bool closed; /* it is full, or needs no further checks */
    size_t count;
    uint64_t offset;
    uint8_t bytes[SAMPLE_SIZE];
};

/* Either may close the sample. Add bytes only while it is open. */
SELDOM void vfd_hint_sample_byte(struct stream_sample *sample, struct firmware_base *base,
                                 struct host_input input);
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

/* A run of text bytes from 80h up. It is checked as a whole, because two native characters are
 * often valid UTF-8 by chance, while a whole word seldom is. */
struct utf8_run {
    bool open;
    uint8_t before; /* the byte that stands before the run */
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

static inline bool is_printable(uint8_t byte)
{
    return byte >= ' ' && byte <= '~';
}

static inline bool is_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* `shown` is the character that the module draws for the byte. */
void vfd_hint_utf8_add(struct utf8_run *run, struct host_input input, uint32_t shown);

SELDOM void vfd_hint_utf8_check(struct utf8_run *run, struct firmware_base *base, uint8_t next);

/* Call for every byte that is not added. It ends the run, if one is open. */
static inline void utf8_run_end(struct utf8_run *run, struct firmware_base *base, uint8_t next)
{
    if (run->open)
        vfd_hint_utf8_check(run, base, next);
    run->before = next;
}

#endif
