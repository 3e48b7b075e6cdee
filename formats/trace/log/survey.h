/* Every firmware's author invents a log, but all logs have many lines of one shape, each with a run
 * of bytes in the same place and spelling. A survey groups the runs of the first lines by their
 * shapes, and chooses the group that the host sent. */
#ifndef FORMATS_TRACE_LOG_SURVEY_H
#define FORMATS_TRACE_LOG_SURVEY_H

#include "formats/trace/log/row.h"

enum { MAX_GROUPS = 128 };

struct survey {
    unsigned spellings;  /* a bit for each to look for */
    const char *channel; /* --channel */
    bool is_named;       /* by --format, so a bare number that is written as a byte is one */
    bool has_headings;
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
