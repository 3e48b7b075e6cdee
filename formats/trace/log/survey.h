/* Every firmware's author invents a log, but all logs have many lines of one shape, each with a run
 * of bytes in the same place and spelling. A survey groups the runs of the first lines by their
 * shapes, and chooses the group that the host sent. */
#ifndef FORMATS_TRACE_LOG_SURVEY_H
#define FORMATS_TRACE_LOG_SURVEY_H

#include "formats/trace/log/prefix.h"
#include "formats/trace/log/run.h"
#include "formats/trace/sense.h"

enum { MAX_GROUPS = 128, SAMPLE_BYTES = 512, OFFSET_BASES = 3 };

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

/* A line that has no label takes the one above it, if that has a direction or it is indented. */
struct heading {
    struct label label;
    struct stamp stamp;
    bool takes_indented;
    bool has_length;
    uint64_t length;
};

struct row {
    struct prefix prefix;
    bool is_continued; /* its label is the heading's */
    struct run run;
    struct shape shape;
    const struct group *group; /* NULL if the survey has seen none like it */
};

struct survey {
    unsigned spellings;  /* a bit for each to look for */
    const char *channel; /* --channel */
    bool is_named;       /* by --format, so a bare number that is written as a byte is one */
    bool has_headings;   /* the bytes are all indented, under a line that recurs */
    struct group groups[MAX_GROUPS];
    size_t count;
    const struct group *host; /* or NULL */
    struct row row;
};

/* Set the spellings and the channel first. */
void survey_take(struct survey *survey, const char *text);

/* How many characters of that text the groups account for; 0 if it could be a text for the glass.
 */
size_t survey_claim(struct survey *survey, const char *text);

enum line_kind { LINE_EMPTY, LINE_ROW, LINE_HEADING, LINE_OTHER };

/* Puts the line's best run in survey->row, or else all its fields in that row's prefix. */
enum line_kind survey_read_line(struct survey *survey, const char *line, struct heading *heading);

/* Where a line of the host's shape that is no row has its fault; NULL if it is only words. */
const char *survey_find_fault(const struct survey *survey, const char *line,
                              const struct heading *heading);

/* The host's, or else the first that is looked for. */
enum spelling survey_spelling(const struct survey *survey);

bool survey_is_like_host(const struct survey *survey, const struct shape *shape);

/* Whether all the words of a name in --channel's list are in the label. Replies need "RX". */
bool survey_is_asked_for(const struct survey *survey, const struct label *label);

#endif
