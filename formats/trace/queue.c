#include "formats/trace/queue.h"

#include <assert.h>

bool queue_take(struct queue *queue, struct trace_event *event)
{
    if (queue->taken == queue->event_count) {
        queue->taken = queue->event_count = queue->byte_count = 0;
        return false;
    }
    *event = queue->events[queue->taken++];
    return true;
}

void emit(struct reader *reader, struct trace_event event)
{
    struct queue *queue = reader->queue;
    assert(queue->event_count < READER_MAX_EVENTS);
    event.line = source_line(reader->source);
    queue->events[queue->event_count++] = event;
}

void emit_byte(struct reader *reader, uint8_t byte)
{
    struct queue *queue = reader->queue;
    assert(queue->byte_count < READER_MAX_BYTES);
    uint8_t *place = &queue->bytes[queue->byte_count++];
    if (!queue->event_count || queue->events[queue->event_count - 1].kind != TRACE_BYTES)
        emit(reader, (struct trace_event){.kind = TRACE_BYTES, .bytes = place});
    *place = byte;
    queue->events[queue->event_count - 1].count++;
}
