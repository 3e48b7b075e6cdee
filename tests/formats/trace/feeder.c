#include "tests/formats/trace/feeder.h"

#include <stdlib.h>

/* Sizes of every order, from one byte to more than a block. */
static size_t piece_size(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return 1 + (size_t)(*seed >> 40) % ((size_t)1 << (*seed >> 32 & 0xFF) % 18);
}

static void push(struct feeder *feeder)
{
    size_t left = feeder->size - feeder->pushed;
    size_t wanted = feeder->seed ? piece_size(&feeder->seed) : left;
    size_t count = wanted < left ? wanted : left;
    trace_push(feeder->trace, (const char *)feeder->data + feeder->pushed, count);
    feeder->pushed += count;
    if (!left)
        trace_push_end(feeder->trace);
    else if (feeder->idles)
        trace_push_idle(feeder->trace);
}

bool feeder_open(struct feeder *feeder, const char *name, const struct trace_options *options,
                 struct error *error)
{
    feeder->trace = trace_new(name, options);
    if (!feeder->trace)
        abort();
    enum trace_status status;
    while ((status = trace_read_header(feeder->trace, error)) == TRACE_NEEDS_INPUT)
        push(feeder);
    return status == TRACE_READY;
}

bool feeder_read(struct feeder *feeder, struct trace_event *event, struct error *error)
{
    enum trace_status status;
    while ((status = trace_read(feeder->trace, event, error)) == TRACE_NEEDS_INPUT)
        push(feeder);
    return status == TRACE_READY;
}
