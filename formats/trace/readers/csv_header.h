/* The header of a Saleae or DSView export: which column holds what. */
#ifndef FORMATS_TRACE_READERS_CSV_HEADER_H
#define FORMATS_TRACE_READERS_CSV_HEADER_H

#include "formats/trace/readers/csv_row.h"

enum column_role {
    COLUMN_OTHER,
    COLUMN_TIME,
    COLUMN_ANALYSER,
    COLUMN_TYPE,
    COLUMN_ERROR,
    COLUMN_SERIAL, /* from here on they hold bytes */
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

/* Finds the header among the first lines, and returns where it is, or NULL. */
const char *csv_header_find(const char *text, struct csv_header *header);

/* The first column with that role, or CSV_MAX_COLUMNS. */
size_t csv_column(const struct csv_header *header, enum column_role role);

#endif
