/* One line of a table, cut into cells. Analysers write a quote or a comma as a value without any
 * quoting, and spreadsheets quote properly; the number of columns tells which it is. */
#ifndef FORMATS_TRACE_READERS_CSV_ROW_H
#define FORMATS_TRACE_READERS_CSV_ROW_H

#include "formats/trace/tokenizer.h"

enum { CSV_MAX_COLUMNS = 32 };

struct csv_row {
    struct span cells[CSV_MAX_COLUMNS]; /* without their quotes; empty past `count` */
    bool quoted[CSV_MAX_COLUMNS];
    size_t count;
};

/* `columns` is 0 for the header. */
void csv_split(const char *line, char separator, size_t columns, struct csv_row *row);

#endif
