/* A capture in any format that we know, as a stream of events. Memory does not grow with it. */
#ifndef FORMATS_TRACE_TRACE_H
#define FORMATS_TRACE_TRACE_H

#include "formats/trace/event.h"
#include "formats/trace/input.h"
#include "util/writer.h"

/* Zero is "not given". What these point to must outlive the trace. */
struct trace_options {
    const char *format;
    const char *channel;
    uint32_t sample_rate;    /* Hz */
    const char *const *pins; /* each PIN=SIGNAL */
    size_t pin_count;
    struct writer *notes; /* where to say what had to be guessed or left out */
};

struct trace;

/* Takes over the source, even on failure; finds its format and reads its header. */
struct trace *trace_open(struct source *source, const struct trace_options *options,
                         struct error *error);
void trace_close(struct trace *trace);

const struct trace_header *trace_header(const struct trace *trace);
const struct source *trace_source(const struct trace *trace);

/* Call once, before the first event, with the module that was made from the header. */
bool trace_start(struct trace *trace, const vfd_info *module, struct error *error);

/* After the last event, every call gives TRACE_END. */
bool trace_read(struct trace *trace, struct trace_event *event, struct error *error);

#endif
