/* The text before a run of bytes. It is read a field at a time, as a run may begin at any. */
#ifndef FORMATS_TRACE_LOG_PREFIX_H
#define FORMATS_TRACE_LOG_PREFIX_H

#include "formats/trace/log/stamp.h"

enum direction { DIRECTION_NONE, DIRECTION_SENT, DIRECTION_RECEIVED };

/* The words of a prefix, which stay the same from line to line. */
struct label {
    uint32_t hash; /* of all but the direction and the port; 0 if there are none */
    char words[64], port[32];
    enum direction direction;
    bool is_arrow; /* tools differ on which way those point */
};

struct prefix {
    const char *line, *at; /* where the next field begins */
    struct label label;
    struct stamp stamp;
    bool has_length; /* "len=2" or "2 bytes" */
    uint64_t length;
    unsigned word_count;
    unsigned numbers;   /* since the last word */
    struct span number; /* the last of them */
    unsigned pairs;     /* how many of them could be bytes */
    unsigned bytes;     /* and how many before the last surely are, as 1B is */
};

struct prefix prefix_begin(const char *line);

/* Takes the next field. Returns false at the end of the line, or where no run could follow. */
bool prefix_advance(struct prefix *prefix);

/* As --channel takes it: "TX COM3 vfd". */
struct excerpt label_name(const struct label *label);

#endif
