/* A run of bytes in its place in a line, which gives it a shape. */
#ifndef FORMATS_TRACE_LOG_ROW_H
#define FORMATS_TRACE_LOG_ROW_H

#include "formats/trace/log/group.h"
#include "formats/trace/log/heading.h"

/* Sets all of the row but its run. */
void place_row(struct row *row, const struct prefix *prefix, const struct heading *heading,
               enum spelling spelling);

bool may_begin_run(const struct prefix *prefix);

/* Reads the run of a placed row, with what is known of its group, which may be NULL. */
bool scan_row(struct row *row, const struct group *group, bool has_headings);

void take_row_as_heading(struct heading *heading, const struct row *row);

#endif
