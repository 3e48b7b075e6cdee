/* A module as a file. This needs libpng, so the page's build leaves it out. */
#ifndef APP_EXPORT_H
#define APP_EXPORT_H

#include "app/session.h"

enum export_format {
    EXPORT_NONE,
    EXPORT_DOTS,
    EXPORT_MEMORY,
    EXPORT_TEXT,
    EXPORT_STATE,
    EXPORT_PBM,
    EXPORT_PNG
};
#define EXPORT_NAMES "dots", "memory", "text", "state" /* in order, from EXPORT_DOTS */

/* For one of those names, or a path that ends in .png, .pbm, .txt or .json; else EXPORT_NONE. */
enum export_format export_named(const char *name);
enum export_format export_for_path(const char *path);

/* Writes a module as it is now. Only a PNG needs the style. The writer keeps its own errors. */
bool export_write(enum export_format format, const vfd *module, const struct style *style,
                  struct writer *out, struct error *error);

#endif
