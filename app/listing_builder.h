/* Gathers a listing's items, which come in the order of sending, into entries. */
#ifndef APP_LISTING_BUILDER_H
#define APP_LISTING_BUILDER_H

#include "app/listing.h"

/* Enough for the diagnostics of all the bytes in a full receive buffer. */
enum { MAX_PENDING = 512 };

struct timed_item {
    struct wire_item item;
    uint64_t offset;
    vfd_time time;
    vfd_time pause; /* that the host made before it, apart from waiting for BUSY */
    bool is_exact;  /* a replay needs its exact time, however short the pause */
    bool resets;    /* it is the end of a pulse on /RESET that was long enough */
};

struct builder {
    listing_printer *print;
    struct writer *out;
    struct writer text; /* an entry is gathered here, as many small writes to a file are slow */
    struct listing_entry entry;
    bool is_run, is_complete;
    uint64_t command_offset, last_offset;
    vfd_time unshown_pause;

    size_t pending_count; /* of diagnostics whose entry has not ended yet */
    struct pending_diagnostic {
        uint64_t offset;
        vfd_diagnostic diagnostic;
    } pending[MAX_PENDING];
};

/* Whether the firmware gets it, and so gives it a step. */
static inline bool is_executed(vfd_action action)
{
    return !action_restarts(action) && action != VFD_STATUS;
}

void builder_add_item(struct builder *builder, const struct timed_item *timed,
                      const vfd_step *step);
void builder_add_diagnostic(struct builder *builder, uint64_t offset,
                            const vfd_diagnostic *diagnostic);
void builder_end_entry(struct builder *builder);
void builder_flush_entries(struct builder *builder);

#endif
