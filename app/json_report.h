/* The state, the verdict and the listing as JSON: for the program, the package and the page. */
#ifndef APP_JSON_REPORT_H
#define APP_JSON_REPORT_H

#include "app/session.h"
#include "formats/json_writer.h"

/* A module as it is now. Given the session that checks it, this is session_report() in JSON: each
 * diagnostic also has its line, and the verdict follows. `session` may be NULL. */
void json_report_state(struct json *json, const char *key, const vfd *module,
                       const struct session *session);

/* The module of a live host, with runner_suggestion(). */
void json_report_host(struct json *json, const char *key, const vfd *module,
                      const struct advice *suggestion);

/* {"options": [...], "cause": ..., "text": ...}, or null. */
void json_report_suggestion(struct json *json, const char *key, const struct advice *advice);

/* Prints an entry of a listing as one object on one line. */
listing_printer json_report_entry;

#endif
