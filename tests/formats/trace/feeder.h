/* Pushes a capture from memory into a trace, as the trace asks for it. For tests and fuzzers. */
#ifndef TESTS_TRACE_FEEDER_H
#define TESTS_TRACE_FEEDER_H

#include "formats/trace/trace.h"

struct feeder {
    const void *data;
    size_t size;
    uint64_t seed; /* for the sizes of the pieces; 0 pushes the capture whole */
    bool idles;    /* after each piece */
    struct trace *trace;
    size_t pushed;
};

/* Makes the trace, for trace_free() even on failure, and reads its header. */
bool feeder_open(struct feeder *feeder, const char *name, const struct trace_options *options,
                 struct error *error);
bool feeder_read(struct feeder *feeder, struct trace_event *event, struct error *error);

#endif
