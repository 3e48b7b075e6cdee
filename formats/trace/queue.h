/* The events that one step of a reader has emitted, waiting to be handed out. */
#ifndef FORMATS_TRACE_QUEUE_H
#define FORMATS_TRACE_QUEUE_H

#include "formats/trace/reader.h"

struct queue {
    struct trace_event events[READER_MAX_EVENTS];
    size_t event_count, taken;
    uint8_t bytes[READER_MAX_BYTES];
    size_t byte_count;
};

/* Gives false, and makes the queue ready for the next step, when it is empty. */
bool queue_take(struct queue *queue, struct trace_event *event);

#endif
