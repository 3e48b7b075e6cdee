/* What a log puts before the bytes of a line: a date, a time, which way they went, and where. */
#ifndef FORMATS_TRACE_READERS_LOG_PREFIX_H
#define FORMATS_TRACE_READERS_LOG_PREFIX_H

#include "formats/trace/reader.h"

enum direction { DIRECTION_NONE, DIRECTION_SENT, DIRECTION_RECEIVED };

struct log_prefix {
    bool has_time;
    int64_t time;
    bool could_be_hex; /* as 2026-12-21 and 12:30:05 could */
    enum direction direction;
    bool is_arrow;
    struct span port; /* empty if none is named */
    bool has_length;  /* the line says how many bytes it holds */
    uint64_t length;
    bool is_event;   /* it holds none: it tells of a port being opened, say */
    bool is_heading; /* they are on the lines below */
};

/* Moves *at past the prefix, which may be empty. */
struct log_prefix log_prefix_scan(const char **at);

/* Whether the rest of the line is the character that interceptty shows after a byte: "(@)". */
bool log_prefix_at_character(const char *at);

/* All zeros at first. */
struct direction_filter {
    bool searched, has_sent, noted;
    bool is_reversed; /* < is what the host sent */
};

/* Whether a line that has a direction is to be played. */
bool log_prefix_accept(struct reader *reader, struct direction_filter *filter,
                       const struct log_prefix *prefix);

#endif
