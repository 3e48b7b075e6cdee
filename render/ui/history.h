/* The latest things that a module did, in words. A history is plain data, so a copy of one can be
 * kept beside a snapshot. */
#ifndef RENDER_UI_HISTORY_H
#define RENDER_UI_HISTORY_H

#include "vfdemu.h"

enum { HISTORY_LENGTH = 64 };

enum history_kind { HISTORY_TEXT, HISTORY_COMMAND, HISTORY_RESET, HISTORY_MISTAKE, HISTORY_HINT };

struct history_entry {
    enum history_kind kind;
    uint64_t offset;
    uint64_t count; /* text: characters; diagnostic: occurrences; command: 1 once complete */
    vfd_time time;
    char name[64];                 /* of the command, or the diagnostic's code */
    char detail[VFD_MESSAGE_SIZE]; /* the parameters, the text or the message */
};

/* All zeros is an empty one. */
struct history {
    uint64_t count;
    vfd_time latest_end, previous_end; /* when the last two commands or characters took effect */
    vfd_diagnostic latest[2]; /* of each severity, however long ago; none has a count of 0 */
    struct history_entry entries[HISTORY_LENGTH];
};

/* What keeps a history up to date with a module. It must not move while it is attached. */
struct history_recorder {
    vfd *module;
    struct history *history;
    vfd_listener listener;
};

void history_attach(struct history_recorder *recorder, vfd *module, struct history *history);

/* It accepts a recorder that is all zeros. */
void history_detach(struct history_recorder *recorder);

/* The newest is 0. NULL past the oldest. */
const struct history_entry *history_get(const struct history *history, size_t age);

/* Whether this step completes a command or a character. */
bool history_step_takes_effect(const vfd_step *step);

#endif
