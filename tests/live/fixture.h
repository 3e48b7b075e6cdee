/* A module with a feed, for the tests and fuzz targets of the live parts. */
#ifndef TESTS_LIVE_FIXTURE_H
#define TESTS_LIVE_FIXTURE_H

#include "app/live/tx_queue.h"

struct rig {
    vfd *module;
    struct tx_queue *queue;
    vfd_listener listener;
    char wire[64]; /* the first bytes that went over the link, with ! for a reset */
    size_t wire_length;
};

/* Aborts if memory runs out. The rig must not move while it is open. */
void rig_open(struct rig *rig, const char *model, vfd_flow flow);
void rig_close(struct rig *rig);

/* Sends all that is queued, and lets the module execute it. */
void rig_settle(struct rig *rig);

#endif
