/* Gathers what the host sent, symbol by symbol and in order, into the entries of a listing, and
 * prints each with the diagnostics that belong to it. */
#ifndef APP_LISTING_BUILDER_H
#define APP_LISTING_BUILDER_H

#include "app/listing_entry.h"
#include "util/writer.h"

/* More than can be reported ahead of their place while a full buffer waits. */
enum { COMPOSER_MAX_NOTES = 512 };

struct sent {
    struct symbol symbol;
    uint64_t offset;
    vfd_time time;
    vfd_time pause; /* that the host made before it, of its own accord */
};

/* Set `print` and `out`, and zero the rest. */
struct composer {
    entry_printer *print;
    struct writer *out;
    bool failed; /* memory ran out */

    struct entry entry;
    bool is_run, is_complete;
    uint64_t command_offset, last_offset;
    vfd_time unshown_pause;

    size_t note_count;
    struct note {
        uint64_t offset;
        vfd_diagnostic diagnostic;
    } notes[COMPOSER_MAX_NOTES];
};

/* `step` is NULL for what the firmware has not seen: a reset, or a byte that is lost or waiting. */
void composer_add(struct composer *composer, const struct sent *sent, const vfd_step *step);

/* Puts a diagnostic on the entry that has the byte at `offset`. */
void composer_note(struct composer *composer, uint64_t offset, const vfd_diagnostic *diagnostic);

void composer_finish(struct composer *composer);

#endif
