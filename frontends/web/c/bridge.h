/* The page's side of app/: functions that src/wasm.ts can call, and those that it supplies.
 *
 * Only numbers cross. A time is a double, in nanoseconds. A function that fails returns false or
 * NULL and leaves the reason in web_error. Anything structured comes back as a reply in JSON. */
#ifndef FRONTENDS_WEB_BRIDGE_H
#define FRONTENDS_WEB_BRIDGE_H

#include "app/playback.h"
#include "formats/json_writer.h"

#define EXPORTED __attribute__((visibility("default")))
#ifdef __wasm__
#define IMPORTED(name) __attribute__((import_module("page"), import_name(name)))
#else
#define IMPORTED(name)
#endif

struct board;

extern struct error web_error;
extern const struct environment web_environment;

/* A module on the page, with what drives it: a trace (replay.c), or a host (live.c). */
struct web_run {
    struct settings settings;
    struct web_string *strings;                    /* that the settings point to */
    struct writer notes, listing, output, printed; /* the last by a sketch, on another UART */

    vfd *module;      /* which has had all the input so far; NULL until it is made */
    const vfd *shown; /* the same, or after a seek the module at that time */

    struct session *session;
    struct playback playback;
    struct web_live *live;
};

/* A copy that lasts as long as the run, or NULL. */
const char *web_keep(struct web_run *run, const char *text);

/* Writes an entry as a line of the run's listing, in the columns that src/rows.ts reads. */
listing_printer web_print_entry;

/* These accept a run that is not live. */
void web_live_free(struct web_run *run);
const struct advice *web_live_suggestion(const struct web_run *run);
const struct board *web_live_board(const struct web_run *run);

/* A reply is one object or array, which these open and close. Its text lasts until the next. */
struct json *reply_begin(char bracket);
const char *reply_end(struct json *json, char bracket);

#endif
