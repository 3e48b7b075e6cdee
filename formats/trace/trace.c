#include "formats/trace/trace.h"

#include <stdlib.h>
#include <string.h>

#include "formats/trace/reader.h"

struct trace {
    struct reader reader;
    struct trace_input input;
    bool flush_due, finished;
    char name[];
};

struct trace *trace_new(const char *name, const struct trace_options *options)
{
    size_t name_size = strlen(name) + 1;
    struct trace *trace = calloc(1, sizeof *trace + name_size);
    if (!trace)
        return NULL;
    trace->reader.name = memcpy(trace->name, name, name_size);
    trace->reader.input = &trace->input;
    trace->reader.options = *options;
    trace->reader.in_header = true;
    input_rewind(&trace->input);
    return trace;
}

void trace_free(struct trace *trace)
{
    if (!trace)
        return;
    if (trace->reader.state && trace->reader.format->release)
        trace->reader.format->release(&trace->reader);
    free(trace->input.pushed.bytes);
    free(trace->reader.state);
    free(trace);
}

const char *trace_name(const struct trace *trace)
{
    return trace->name;
}

void trace_push(struct trace *trace, const void *bytes, size_t count)
{
    if (count)
        input_push(&trace->input, bytes, count);
}

void trace_push_end(struct trace *trace)
{
    trace->input.ended = true;
}

void trace_push_idle(struct trace *trace)
{
    trace->input.idle = trace->flush_due = true;
}

static bool call(struct reader *reader, bool (*function)(struct reader *))
{
    return !function || function(reader);
}

static bool check_memory(struct trace *trace, struct error *error)
{
    trace->reader.error = error;
    return !trace->input.pushed.failed || error_set(error, "%s: out of memory", trace->name);
}

enum trace_status trace_read_header(struct trace *trace, struct error *error)
{
    struct reader *reader = &trace->reader;
    if (!check_memory(trace, error))
        return TRACE_FAILED;
    enum trace_status status = reader->format ? TRACE_READY : reader_choose_format(reader);
    if (status != TRACE_READY)
        return status;
    size_t size = reader->format->state_size;
    if (size && !reader->state && !(reader->state = calloc(1, size))) {
        error_set(error, "out of memory");
        return TRACE_FAILED;
    }
    while (reader->in_header && reader->format->read_header) {
        if (!input_fill(&trace->input))
            return TRACE_NEEDS_INPUT;
        reader->in_header = false;
        if (!reader->format->read_header(reader))
            return TRACE_FAILED;
    }
    return TRACE_READY;
}

const struct trace_header *trace_header(const struct trace *trace)
{
    return &trace->reader.header;
}

bool trace_start(struct trace *trace, const vfd_info *module, struct error *error)
{
    trace->reader.module = module;
    trace->reader.error = error;
    return call(&trace->reader, trace->reader.format->start);
}

static enum trace_status read_raw(struct trace_input *input, struct trace_event *event)
{
    struct span block = input_take_raw(input);
    *event = (struct trace_event){.kind = block.length ? TRACE_BYTES : TRACE_END,
                                  .bytes = (const uint8_t *)block.start,
                                  .count = block.length};
    return block.length || input->ended ? TRACE_READY : TRACE_NEEDS_INPUT;
}

static enum trace_status step(struct trace *trace)
{
    struct reader *reader = &trace->reader;
    bool succeeded;
    if (!input_fill(&trace->input)) {
        if (!trace->flush_due)
            return TRACE_NEEDS_INPUT;
        trace->flush_due = false;
        succeeded = call(reader, reader->format->flush);
    } else if (*trace->input.text) {
        const char *text =
            reader->format->skips_space ? input_skip_space(&trace->input) : trace->input.text;
        succeeded = !text || reader->format->read(reader, text);
    } else {
        trace->finished = true;
        succeeded = call(reader, reader->format->finish) && channels_finish(reader);
    }
    return succeeded ? TRACE_READY : TRACE_FAILED;
}

enum trace_status trace_read(struct trace *trace, struct trace_event *event, struct error *error)
{
    if (!check_memory(trace, error))
        return TRACE_FAILED;
    if (trace->reader.format == &trace_format_raw)
        return read_raw(&trace->input, event);
    struct event_queue *queue = &trace->reader.queue;
    while (queue->taken == queue->event_count && !trace->finished) {
        queue->taken = queue->event_count = queue->byte_count = 0;
        enum trace_status status = step(trace);
        if (status != TRACE_READY)
            return status;
    }
    bool is_empty = queue->taken == queue->event_count;
    *event = is_empty ? (struct trace_event){.kind = TRACE_END} : queue->events[queue->taken++];
    return TRACE_READY;
}
