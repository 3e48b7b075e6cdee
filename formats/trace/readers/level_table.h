/* The head of a table of levels: its comments, its titles and what its first rows show. */
#ifndef FORMATS_TRACE_READERS_LEVEL_TABLE_H
#define FORMATS_TRACE_READERS_LEVEL_TABLE_H

#include "formats/trace/tokenizer.h"

enum { TABLE_MAX_COLUMNS = 256 };

/* `count` is one more than the most if the row has too many. */
struct table_row {
    struct span cells[TABLE_MAX_COLUMNS];
    size_t count;
};

struct table_layout {
    char separator; /* a space stands for any blanks */
    size_t column_count;
    int time_column;    /* or -1, where each row is a sample */
    vfd_time time_unit; /* of a number in that column; 0 if it counts samples */
    bool unit_is_guess;
    bool by_sigrok;
    uint64_t sample_rate; /* Hz, from a comment; or 0 */
};

struct table_head {
    struct table_layout layout;
    struct table_row names; /* none, if the table has no titles */
    const char *first_row;
};

/* False if no row of numbers begins within the first `limit` bytes. */
bool table_find_head(const char *text, size_t limit, struct table_head *head);

/* Whether a line is blank, has only empty cells, or is a comment. */
bool table_is_filler(const char *line);

/* Cells are trimmed, and lose their quotes. Empty ones at the end are dropped. */
void table_split(const char *line, char separator, struct table_row *row);

/* 0 or 1; -1 for anything else. */
int table_level(struct span cell);

/* In nanoseconds, or in samples where the column counts those. */
bool table_time(const struct table_layout *layout, struct span cell, int64_t *time);

/* Whether a column is of times, sample numbers or row numbers, and so is no signal. */
bool table_is_index(const struct table_head *head, size_t column);

#endif
