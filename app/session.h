/* The interface that every front end uses: a capture played into a module, and what came of it.
 *
 *     struct settings settings = SETTINGS_DEFAULT;
 *     settings_set(&settings, "model", "gp1209a04a", &error);
 *     struct session *session = session_open(&settings, &(struct session_options){0}, &error);
 *     session_feed(session, bytes, count);
 *     session_end_input(session);
 *     while (session_run(session, VFD_NEVER, &error) == SESSION_RUNNING)
 *         show_progress();
 *     char *text = ocr_read_glass(session_module(session));
 *
 * No call blocks, opens a file or reads a clock. The state as JSON, and picture files, are in
 * json_report.h and export.h. */
#ifndef APP_SESSION_H
#define APP_SESSION_H

#include "app/environment.h"
#include "app/listing.h"
#include "app/settings.h"
#include "render/frame.h"
#include "render/ui/view_model.h"

struct advice; /* app/advice/advice.h */
struct session;
struct signal_table;

enum convert_format {
    CONVERT_BIN,
    CONVERT_VFD,
    CONVERT_VCD,
    CONVERT_C,
    CONVERT_PYTHON,
    CONVERT_FORMAT_COUNT
};

/* All zeros just plays. What this and the settings point to must outlive the session. */
struct session_options {
    const char *name; /* the capture's path, for messages and to find a model file that it names */
    struct environment environment;
    struct writer *notes; /* hears what the reader had to guess or leave out */

    /* Play into this module, with its present time as the trace's time 0, instead of making one. It
     * stays the caller's. Such a session cannot be seekable, and does not list ahead in a pause. */
    vfd *module;

    bool seekable;      /* for session_seek() and session_step() */
    bool brief_history; /* play faster, though a seek then knows only some kilobytes before it */
    bool check;         /* for session_line(), session_report() and no-input */
    const char *expect; /* the path of the picture that the glass must show at the end */

    listing_printer *print_entry; /* is given each entry of the listing, and `listing` */
    struct writer *listing;

    /* Copies of the trace. Unless a waveform is read or written, the module then plays nothing. */
    struct writer *convert[CONVERT_FORMAT_COUNT];
    const char *convert_paths[CONVERT_FORMAT_COUNT]; /* after which arrays are named, or NULL */
};

struct session *session_open(const struct settings *settings, const struct session_options *options,
                             struct error *error);
void session_close(struct session *session);

/* A session for the caller's module that has been given all its input, in the .vfd notation, and is
 * ready to play up to `at`. */
struct session *session_open_text(const char *text, vfd *module, vfd_time at, struct error *error);

/* ---- Playing ---- */

/* The capture, in pieces of any size. They are copied, so for flat memory feed only on demand. */
void session_feed(struct session *session, const void *bytes, size_t count);
void session_end_input(struct session *session);

/* No more input is coming for now: the next runs read and list all that they can without it. */
void session_pause_input(struct session *session);

enum session_status {
    SESSION_FAILED,      /* for good; what was played before the error can still be looked at */
    SESSION_NEEDS_INPUT, /* feed it, or end its input */
    SESSION_RUNNING,     /* a slice of the work is done: call again */
    SESSION_REACHED,     /* the module's time has reached `until` */
    SESSION_DONE         /* the trace is executed, or the time has reached the setting `at` */
};

/* Plays for a few milliseconds at most. The call that makes the module plays nothing, so that the
 * caller can add listeners before the first byte. */
enum session_status session_run(struct session *session, vfd_time until, struct error *error);

/* The module gets no input before this time, which is 0 if that is not known. */
vfd_time session_quiet_until(const struct session *session);

/* What the settings `pin` and `channel` can name, also after a failure for want of them: the
 * signals of a capture of levels, or NULL; and its channels, from 0, with NULL past the last. */
const struct signal_table *session_signals(const struct session *session);
const char *session_channel(const struct session *session, size_t index);

/* The module that the trace is played into; seeking does not move it. NULL until the trace's header
 * has been read. Everything below needs it to exist. */
vfd *session_module(const struct session *session);

/* ---- Seeking, which can begin while the trace is still being played ---- */

struct timeline {
    const vfd *module; /* a second module, at the time of the last seek */
    const struct history *history;
    vfd_time start;  /* the earliest time that can be sought */
    vfd_time length; /* so far */
    bool complete;
    const struct timeline_marker *markers; /* the diagnostics, in order of time */
    size_t marker_count;
};

struct timeline session_timeline(const struct session *session);

/* Past the timeline's length, the module runs on with no more input. */
bool session_seek(struct session *session, vfd_time time, struct error *error);

/* Seeks to where the next command or character takes effect. */
bool session_step(struct session *session, struct error *error);

/* A long trace need not be listed while it is played: afterwards, any part of it can be. A command
 * that spans two parts is listed as continued in the second. */
struct session_part {
    vfd_time time;   /* at which it begins */
    uint64_t offset; /* of its first byte */
};

/* They count from 0. False past the last. */
bool session_get_part(const struct session *session, size_t number, struct session_part *part);
bool session_list_part(struct session *session, size_t number, listing_printer *print,
                       struct writer *out, struct error *error);

/* ---- Results ---- */

/* The line of the trace that one of vfd_get_diagnostics() is about; 0 in raw bytes. */
uint64_t session_line(const struct session *session, const vfd_diagnostic *diagnostic);

/* The line on which an entry of the listing begins. Ask while it is being printed. */
uint64_t session_line_of_entry(const struct session *session, const struct listing_entry *entry);

/* The options with which the trace so far has no mistake, if it fails or is garbage; or NULL. Only
 * for `check` or `seekable`. It is tried when first asked for, and again after more was played. */
const struct advice *session_suggestion(struct session *session);

/* Whether it is done, with no mistake, and the glass is as expected. The report says why. */
bool session_passes(const struct session *session);
void session_report(const struct session *session, struct writer *out);

/* The part of those that is about the picture: see expectation_check(). */
bool session_is_as_expected(const struct session *session, struct writer *out);

/* The .vfd header that selects this module and flow, with which a listing in text begins. */
void session_write_header(const struct session *session, struct writer *out);

#endif
