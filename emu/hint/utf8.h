/* Notices text that was sent as UTF-8, which these modules show as a glyph for each byte. */
#ifndef EMU_HINT_UTF8_H
#define EMU_HINT_UTF8_H

#include "emu/board/board.h"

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
struct utf8_watch {
    bool open;
    bool after_letter; /* an ASCII letter stands before the run */
    bool malformed;
    bool mixed; /* the glyphs shown for it are of several scripts */
    int script;
    uint64_t offset;
    uint32_t character;
    int missing;
    uint32_t first; /* the first character, and its bytes */
    char spelling[5];
    size_t spelling_length;
};

static inline bool is_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* `shown` is the character that the module draws for the byte. */
void utf8_watch_add(struct utf8_watch *watch, struct input input, uint32_t shown);

/* Ends an open run, at the byte that follows it. */
void utf8_watch_close(struct utf8_watch *watch, struct board *board, uint8_t next,
                      const struct code_tables *tables);

#endif
