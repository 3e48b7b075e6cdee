/* How far a long capture has been read, on standard error if that is a terminal. */
#ifndef FRONTENDS_CLI_PROGRESS_H
#define FRONTENDS_CLI_PROGRESS_H

#include "vfdemu.h"

/* All zeros shows nothing. */
struct progress {
    bool wanted;
    uint64_t position;
    vfd_time due; /* on the monotonic clock */
    int width;    /* of what is on the terminal */
};

struct progress progress_begin(void);
void progress_update(struct progress *progress, uint64_t position, uint64_t total);

/* Wipes the line, and shows no more. */
void progress_end(struct progress *progress);

#endif
