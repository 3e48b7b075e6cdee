/* One entry of a listing: a command, a run of text, padding or lost bytes, or a reset. */
#ifndef APP_LISTING_ENTRY_H
#define APP_LISTING_ENTRY_H

#include "util/writer.h"
#include "vfdemu.h"

/* A command with more data than this goes on in the next entry. */
enum { ENTRY_MAX_SYMBOLS = 8192, ENTRY_MAX_DIAGNOSTICS = 8 };

/* One thing that the host sent, and what became of it. */
struct symbol {
    vfd_action action;
    vfd_role role;
    uint8_t value;
};

struct entry {
    uint64_t offset;
    vfd_time time;    /* when its first byte began */
    bool after_pause; /* the host had left the link idle */
    char name[VFD_NAME_SIZE * 2];
    char detail[VFD_MESSAGE_SIZE];
    size_t symbol_count; /* 0 if it only carries diagnostics about earlier entries */
    struct symbol symbols[ENTRY_MAX_SYMBOLS];
    size_t diagnostic_count;
    vfd_diagnostic diagnostics[ENTRY_MAX_DIAGNOSTICS];
};

/* Each returns false if memory has run out. */
typedef bool entry_printer(const struct entry *entry, struct writer *out);
entry_printer entry_print_text; /* in the .vfd notation */
entry_printer entry_print_json; /* as one object on one line */

#endif
