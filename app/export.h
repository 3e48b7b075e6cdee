/* Results as files and as JSON. This needs cJSON and libpng; the rest of app/ links without it. */
#ifndef APP_EXPORT_H
#define APP_EXPORT_H

#include "app/session.h"

/* Writes a module as it is now. Only a PNG needs the style. The writer keeps its own errors. */
typedef bool exporter(const vfd *module, const struct style *style, struct writer *out,
                      struct error *error);

/* For "dots", "memory", "text" or "state"; otherwise NULL. */
exporter *export_named(const char *name);

/* For a path that ends in .png, .pbm, .txt or .json; otherwise NULL. */
exporter *export_for_path(const char *path);

/* Prints an entry of a listing as one JSON object on one line. */
listing_printer export_listing_entry;

/* As session_report(), in JSON: the state, with each diagnostic's line and the verdict. */
bool export_report(const struct session *session, struct writer *out, struct error *error);

#endif
