/* Judges the first edges on an async line: do they fit only another baud rate or polarity? */
#ifndef EMU_HINT_EDGES_H
#define EMU_HINT_EDGES_H

#include "emu/board/board.h"

enum { EDGE_LOG_SIZE = 96 };

struct edge_log {
    bool closed; /* it is full, or has been explained */
    bool first_rises;
    int count;
    uint64_t offset;
    vfd_time times[EDGE_LOG_SIZE];
};

struct edge {
    vfd_time time; /* less any that the host was held back, which would bend its frames */
    bool rises;
    uint64_t offset; /* of the next byte */
};

/* Each returns true if it has given a hint. */
bool edge_log_add(struct edge_log *log, struct board *board, struct edge edge);
bool edge_log_judge(struct edge_log *log, struct board *board);

#endif
