/* What all tables share, of bytes, levels or voltages: rows, cells, units and titles. */
#ifndef FORMATS_TRACE_READERS_TABLE_H
#define FORMATS_TRACE_READERS_TABLE_H

#include "formats/trace/tokenizer.h"

enum { TABLE_MAX_COLUMNS = 256, NO_COLUMN = TABLE_MAX_COLUMNS + 1 };

/* One cell more than the limit is kept, to show that a row has too many. */
struct table_row {
    struct span cells[TABLE_MAX_COLUMNS + 1]; /* without their quotes */
    bool quoted[TABLE_MAX_COLUMNS + 1];
    size_t count, width; /* the width leaves out empty cells at the end */
};

/* A space as the separator stands for any blanks. */
void table_split(const char *line, char separator, bool has_quotes, struct table_row *row);

/* Trimmed; and empty past the row's end, where it then points. */
struct span table_cell(const struct table_row *row, size_t column);

/* Whether a line is blank, has only empty cells, or is a comment. */
bool table_is_filler(const char *line);

/* What follows those words in a cell or a line; or NULL. */
const char *table_text_after(struct span text, const char *words);

enum quantity { QUANTITY_UNKNOWN, QUANTITY_TIME, QUANTITY_VOLTAGE, QUANTITY_SAMPLES };

/* "Time [ms]", "time_us", "C1 in V", "V(tx)", "(mV)" or "Sample", taken apart. */
struct table_title {
    struct span name; /* empty if there is only a unit */
    enum quantity quantity;
    vfd_time unit; /* in nanoseconds or nanovolts */
    bool says_time;
};

struct table_title table_read_title(struct span text);

/* A number of `unit`s, unless it has a unit of its own; or a date, or a time of day. */
bool table_number(struct span cell, vfd_time unit, int64_t *value);

#endif
