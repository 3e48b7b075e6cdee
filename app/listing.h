/* Listens to a module and lists what it is sent. Nothing is parsed here: the module reports what
 * each byte was to its firmware, and the listing puts those reports back in the order of sending.
 */
#ifndef APP_LISTING_H
#define APP_LISTING_H

#include "formats/trace/event.h"
#include "util/writer.h"

/* A command with more data than this goes on in the next entry. */
enum { LISTING_MAX_ITEMS = 8192, LISTING_MAX_DIAGNOSTICS = 8 };

/* A byte, read or reset from the host, and what became of it. */
struct wire_item {
    vfd_action action;
    vfd_role role;
    uint8_t value;
    uint32_t character; /* that the glass shows for a byte of text; 0 if it is none of Unicode's */
    enum trace_event_kind kind; /* TRACE_ACTION, or for VFD_RESET an edge of /RESET */
    vfd_time moment;            /* when it began, if a replay needs to be told; else 0 */
};

/* A command, a reset, or a run of text, padding or lost bytes. */
struct listing_entry {
    uint64_t offset;
    vfd_time time;     /* when its first byte began */
    vfd_time executed; /* when its last byte took effect; `time` if none did */
    vfd_time visible;  /* the same; but in a run of text, when its first byte did */
    char name[VFD_NAME_SIZE * 2];
    char detail[VFD_MESSAGE_SIZE];
    size_t item_count; /* 0 if it only carries diagnostics about earlier entries */
    struct wire_item items[LISTING_MAX_ITEMS];
    size_t diagnostic_count;
    vfd_diagnostic diagnostics[LISTING_MAX_DIAGNOSTICS];
};

/* The entry lasts for the call. A printer that fails sets out->failed. `out` is the listing's own
 * writer only if that writes into memory. */
typedef void listing_printer(const struct listing_entry *entry, struct writer *out);
listing_printer listing_print_text; /* in the .vfd notation */

/* How an entry begins in that notation, on one line; "..." stands for the rest of a long one. */
void listing_print_head(const struct listing_entry *entry, struct writer *out);

/* The characters of an entry of text, as UTF-8 that is safe to show; "" for any other entry. */
struct listing_text {
    char text[256];
};

struct listing_text listing_text_of(const struct listing_entry *entry);

struct listing;

/* NULL if memory has run out. Closing prints what is left, and accepts NULL. */
struct listing *listing_open(vfd *module, vfd_flow flow, listing_printer *print,
                             struct writer *out);
void listing_close(struct listing *listing);

/* Call whenever the module's pins may have been set, to list the edges of /RESET. */
void listing_watch_reset(struct listing *listing);

/* Lists the commands that are sent but not yet executed, by running a copy of the module until it
 * is idle. They are not listed again when the module itself executes them. */
void listing_run_ahead(struct listing *listing, vfd *copy);

#endif
