/* The latest things that a module did, in words. A journal is plain data, so a copy of one can be
 * kept beside a snapshot. */
#ifndef RENDER_UI_HISTORY_H
#define RENDER_UI_HISTORY_H

#include "vfdemu.h"

enum { JOURNAL_LENGTH = 24 };

enum entry_kind { ENTRY_TEXT, ENTRY_COMMAND, ENTRY_RESET, ENTRY_MISTAKE, ENTRY_HINT };

struct entry {
    enum entry_kind kind;
    uint64_t offset;
    uint64_t count; /* of characters, or of times that a fault has come */
    vfd_time time;
    char name[64];                 /* of the command, or the diagnostic's code */
    char detail[VFD_MESSAGE_SIZE]; /* the parameters, the text or the message */
};

/* All zeros is an empty one. */
struct journal {
    uint64_t count;
    vfd_time latest_end, previous_end; /* when the last two commands or characters took effect */
    struct entry entries[JOURNAL_LENGTH];
};

/* A listener that keeps the journal. */
vfd_listener journal_listener(struct journal *journal);

/* The newest is 0. NULL past the oldest. */
const struct entry *journal_entry(const struct journal *journal, size_t age);

/* Whether this step completes a command or a character. */
bool step_takes_effect(const vfd_step *step);

#endif
