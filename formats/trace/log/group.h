/* The rows of one shape: what is counted of them, and what that shows. */
#ifndef FORMATS_TRACE_LOG_GROUP_H
#define FORMATS_TRACE_LOG_GROUP_H

#include "formats/trace/log/prefix.h"
#include "formats/trace/log/run.h"
#include "formats/trace/sense.h"

enum { SAMPLE_BYTES = 512, OFFSET_BASES = 3 };

struct shape {
    uint32_t label;
    enum direction direction;
    unsigned numbers; /* between the label and the run */
    enum spelling spelling;
    uint32_t after; /* a hash of the word that follows the run; 0 if none does */
};

/* What the number before the run has done, in the lines so far. */
struct column {
    uint64_t first, last[OFFSET_BASES];
    size_t steps[OFFSET_BASES];   /* it has grown by the length of the last row */
    size_t lengths[OFFSET_BASES]; /* it is the length of its own */
    size_t zeros, repeats, increments;
    size_t decimals, narrow, apart, alike, attached, bracketed, before_command;
};

struct group {
    struct shape shape;
    struct label label;
    unsigned features;
    char separator;
    size_t lines, bytes, characters, last_count;
    size_t confirmed, backwards; /* lines with a column of text, and with an earlier time */
    size_t counted;              /* lines whose last number is the count of the others */
    int64_t last_time;
    struct column column;
    uint8_t sample[SAMPLE_BYTES];
    struct sense sense;

    size_t score;                      /* 0 if its runs begin with a number that is no byte */
    unsigned offset_base, length_base; /* of the number before the run, if it is one of those */
    bool is_rivalled;                  /* another group has that number as a byte */
};

struct row {
    struct prefix prefix;
    bool is_continued; /* its label is the heading's */
    struct run run;
    struct shape shape;
    const struct group *group; /* NULL if the survey has seen none like it */
};

bool is_same_shape(const struct shape *a, const struct shape *b);

void group_count_row(struct group *group, const struct row *row);

/* Whether the number before the runs is surely no byte. Finds out if it is an offset or a length.
 */
bool group_judge_column(struct group *group, bool is_named);

size_t group_weigh(const struct group *group);
void group_try_on_module(struct group *group);

/* Whether these are a host's bytes. `is_alone` if the text has no other lines. */
bool group_is_convincing(const struct group *host, bool is_alone);

/* Between equal scores, such as those of hex and decimal, the bytes that make sense win. */
bool group_is_better(const struct group *a, uint64_t score_a, const struct group *b,
                     uint64_t score_b);

#endif
