/* A module with a transmit queue, for the tests and fuzz targets of the live parts. */
#ifndef TESTS_LIVE_FIXTURE_H
#define TESTS_LIVE_FIXTURE_H

#include "app/live/tx_queue.h"

struct fixture {
    vfd *module;
    struct tx_queue *queue;
    vfd_listener listener;
    char wire[64]; /* the first bytes that went over the link, with ! for a reset */
    size_t wire_length;
};

/* Aborts if memory runs out. The fixture must not move while it is open. */
void fixture_open(struct fixture *fixture, const char *model, vfd_flow flow);
void fixture_close(struct fixture *fixture);

/* Sends all that is queued, and lets the module execute it. */
void fixture_finish(struct fixture *fixture);

#endif
