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

/* Each returns true if it has given a hint. `offset` is that of the next byte. */
bool edge_log_add(struct edge_log *log, struct board *board, bool rises, uint64_t offset);
bool edge_log_judge(struct edge_log *log, struct board *board);

#endif
