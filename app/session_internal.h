/* The parts of a session. Front ends use session.h. */
#ifndef APP_SESSION_INTERNAL_H
#define APP_SESSION_INTERNAL_H

#include "app/advice/capture_adviser.h"
#include "app/event_sender.h"
#include "app/expectation.h"
#include "app/module_factory.h"
#include "app/no_input.h"
#include "app/session.h"
#include "formats/trace/trace.h"
#include "render/frame.h"

/* ---- The session. A part that was not asked for is NULL. ---- */

struct session {
    struct settings settings; /* completed by the trace's header, once that is read */
    struct session_options options;
    char model[TRACE_MODEL_SIZE]; /* that the trace names */
    struct trace *trace;
    struct capture_adviser adviser;
    bool is_finding_pins;  /* before there is a module */
    struct jumpers chosen; /* the link and bus, if the user has set them */
    struct session *setup; /* it has made the module, and owns that and its fonts */
    vfd_status after_setup;
    struct module_recipe recipe;
    bool owns_module;
    vfd *followed; /* the live module whose transfers it plays, in place of a trace */
    struct event_sender sender;
    bool input_paused, done, failed;
    struct error error; /* why it failed */

    struct seek_index *index;
    struct listing *listing;
    struct line_map *lines;
    struct input_watch watch;
    struct conversion *conversion;
    struct expectation expectation;
    bool is_picture;
};

/* ---- setup.c ---- */

/* A session that has played the setup to its end. The setup's header completes the settings. */
struct session *setup_play(const struct settings *settings, const struct environment *environment,
                           struct writer *notes, struct error *error);

/* The same for a caller who keeps only the module. */
vfd *setup_create_module(const struct settings *settings, const struct environment *environment,
                         struct error *error);

/* ---- seek_index.c ---- */

bool seek_index_open(struct session *session, struct error *error);
void seek_index_close(struct seek_index *index);

/* Forgets the past. Call between two events. */
bool seek_index_begin_here(struct seek_index *index, struct error *error);

/* Records an event that the session's sender is about to send. */
bool seek_index_add(struct seek_index *index, const struct trace_event *event, struct error *error);

/* ---- check.c ---- */

bool line_map_open(struct session *session);
void line_map_close(struct line_map *map);

/* Call with each event before it is played. */
void line_map_expect(struct line_map *map, const struct trace_event *event);

/* For `no-input`: the host_describer of a session. */
void session_describe_host(const void *host, struct writer *out);

/* ---- convert.c ---- */

bool conversion_open(struct session *session);
void conversion_close(struct conversion *conversion);

/* Copies an event. If the module need not play it, it is replaced by one that does nothing. */
bool conversion_add(struct conversion *conversion, struct trace_event *event, struct error *error);

/* At the end: fails if something could not be copied. */
bool conversion_finish(const struct conversion *conversion, struct error *error);

#endif
