/* The head of a table of levels or voltages: what its settings, titles and first rows say that each
 * column holds. */
#ifndef FORMATS_TRACE_READERS_LEVEL_TABLE_H
#define FORMATS_TRACE_READERS_LEVEL_TABLE_H

#include "formats/trace/readers/table.h"

enum { TABLE_ENOUGH_ROWS = 16 /* to infer anything from */ };

enum column_kind { HOLDS_NOTES, HOLDS_INDEX, HOLDS_LEVELS, HOLDS_NUMBERS };

struct table_column {
    struct table_title title;
    enum column_kind kind;

    /* Counts of the first rows' cells. `numbers` has the levels, and `levels` the ones. */
    size_t filled, numbers, levels, ones, fractions, bytes, rises, falls, steps_of_one, multiples;
    int64_t first, last;
};

struct table_head {
    char separator;
    size_t width;
    size_t time_column;   /* or NO_COLUMN, where each row is a sample */
    uint64_t sample_rate; /* Hz, or 0 */
    bool by_sigrok, has_titles;
    const char *first_row;
    size_t rows, wide_rows; /* of the first rows */
    struct table_column columns[TABLE_MAX_COLUMNS];
};

/* False if no row of numbers is found. The width may be past the limit. */
bool table_find_head(const char *text, struct table_head *head);

/* Splits one of the first rows, at or after `line`, and returns what follows it; or NULL. */
const char *table_take_early_row(const struct table_head *head, const char *line,
                                 struct table_row *row);

/* Its title, or else its number. */
struct excerpt table_column_name(const struct table_head *head, size_t column);

/* 0 or 1, LEVEL_UNKNOWN for X, and LEVEL_NONE for anything else. */
int table_level(struct span cell);

#endif
