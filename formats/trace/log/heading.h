/* Lines that say what the bytes below them are. */
#ifndef FORMATS_TRACE_LOG_HEADING_H
#define FORMATS_TRACE_LOG_HEADING_H

#include "formats/trace/log/prefix.h"

/* A line that has no label takes the one above it, if that has a direction or it is indented. */
struct heading {
    struct label label;
    struct stamp stamp;
    bool takes_indented;
    bool has_length;
    uint64_t length;
};

/* A blank line or a comment. */
bool is_remark(const char *line);

size_t indent_of(const char *line);
bool is_above_indented(const char *line);

/* Whether the bytes are all indented, under a line that recurs. */
bool has_headings(const char *text);

/* For a line that is no row. Returns whether it is a heading and no more. */
bool take_heading(struct heading *heading, const struct prefix *prefix, bool has_headings);

#endif
