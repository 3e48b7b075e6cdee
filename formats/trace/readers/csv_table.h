/* The rows of an analyser's table, and what its titles say that each column holds. */
#ifndef FORMATS_TRACE_READERS_CSV_TABLE_H
#define FORMATS_TRACE_READERS_CSV_TABLE_H

#include "formats/trace/tokenizer.h"

enum { CSV_MAX_COLUMNS = 32 };

/* Analysers write a quote or a comma as a value without any quoting, and spreadsheets quote
 * properly. The number of columns tells which it is. */
struct csv_row {
    struct span cells[CSV_MAX_COLUMNS]; /* without their quotes; empty past `count` */
    bool quoted[CSV_MAX_COLUMNS];
    size_t count;
};

enum column_role {
    COLUMN_OTHER,
    COLUMN_TIME,
    COLUMN_ANALYSER,
    COLUMN_TYPE,
    COLUMN_ERROR,
    COLUMN_ADDRESS,
    COLUMN_DIRECTION,
    COLUMN_TRANSFER, /* several bytes of MOSI, which are read if no column has them singly */
    COLUMN_SERIAL,   /* from here on they hold bytes */
    COLUMN_MOSI,
    COLUMN_MISO
};

struct csv_header {
    char separator;
    size_t count;
    enum column_role roles[CSV_MAX_COLUMNS];
    struct excerpt titles[CSV_MAX_COLUMNS];
    vfd_time unit;
    bool is_dsview;
};

/* `columns` is 0 for the header. */
void csv_split(const char *line, char separator, size_t columns, struct csv_row *row);

/* Finds the header among the first lines, and returns where it is, or NULL. */
const char *csv_header_find(const char *text, struct csv_header *header);

/* The first column with that role, or CSV_MAX_COLUMNS. */
size_t csv_column(const struct csv_header *header, enum column_role role);

#endif
