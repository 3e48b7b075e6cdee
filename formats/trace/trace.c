#include "formats/trace/trace.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/channels.h"
#include "formats/trace/formats.h"
#include "formats/trace/queue.h"
#include "util/utf8.h"

struct trace {
    struct reader reader;
    struct queue queue;
    struct channels channels;
    bool finished;
};

bool reader_fail(struct reader *reader, const char *at, const char *format, ...)
{
    char message[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return source_fail(reader->source, at, reader->error, "%s", message);
}

bool reader_sees_line(struct reader *reader)
{
    const char *line = source_text(reader->source);
    return line_end(line) - line < SOURCE_LOOKAHEAD ||
           reader_fail(reader, line,
                       "the line is longer than the limit of %d bytes; if this is not "
                       "a capture in the %s format, say what it is with --format",
                       SOURCE_LOOKAHEAD - 1, reader->format->name);
}

void reader_note(const struct reader *reader, const char *format, ...)
{
    struct writer *notes = reader->options.notes;
    if (!notes)
        return;
    const char *name = source_name(reader->source);
    char printable[1024];
    writer_printf(notes,
                  "%s: note: ", utf8_printable(name, strlen(name), printable, sizeof printable));

    va_list arguments;
    va_start(arguments, format);
    char text[2048];
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    writer_printf(notes, "%s\n", text);
}

void note_line_once(const struct reader *reader, bool *noted, const char *text)
{
    if (!*noted)
        reader_note(reader, "line %" PRIu64 " %s", source_line(reader->source), text);
    *noted = true;
}

/* A read error cuts the text short, and so explains whatever the format made of that. */
static bool call(struct trace *trace, bool (*function)(struct reader *), struct error *error)
{
    trace->reader.error = error;
    bool succeeded = !function || function(&trace->reader);
    return source_check(trace->reader.source, error) && succeeded;
}

static bool prepare(struct trace *trace, struct error *error)
{
    const struct trace_format *format = format_choose(&trace->reader);
    if (!format)
        return false;
    if (format->state_size && !(trace->reader.state = calloc(1, format->state_size)))
        return error_set(error, "out of memory");
    trace->reader.format = format;
    return call(trace, format->read_header, error);
}

struct trace *trace_open(struct source *source, const struct trace_options *options,
                         struct error *error)
{
    struct trace *trace = calloc(1, sizeof *trace);
    if (!trace) {
        source_close(source);
        error_set(error, "out of memory");
        return NULL;
    }
    trace->reader = (struct reader){.source = source,
                                    .options = *options,
                                    .error = error,
                                    .queue = &trace->queue,
                                    .channels = &trace->channels};
    if (prepare(trace, error))
        return trace;
    trace_close(trace);
    return NULL;
}

void trace_close(struct trace *trace)
{
    if (!trace)
        return;
    if (trace->reader.format && trace->reader.format->release)
        trace->reader.format->release(&trace->reader);
    source_close(trace->reader.source);
    free(trace->reader.state);
    free(trace);
}

const struct trace_header *trace_header(const struct trace *trace)
{
    return &trace->reader.header;
}

const struct source *trace_source(const struct trace *trace)
{
    return trace->reader.source;
}

bool trace_start(struct trace *trace, const vfd_info *module, struct error *error)
{
    trace->reader.module = module;
    return call(trace, trace->reader.format->start, error);
}

static bool read_raw(struct source *source, struct trace_event *event, struct error *error)
{
    struct span block = source_take_raw(source);
    *event = (struct trace_event){.kind = block.length ? TRACE_BYTES : TRACE_END,
                                  .bytes = (const uint8_t *)block.start,
                                  .count = block.length};
    return source_check(source, error);
}

static bool refill(struct trace *trace, struct error *error)
{
    if (*source_text(trace->reader.source))
        return call(trace, trace->reader.format->read, error);
    trace->finished = true;
    return call(trace, trace->reader.format->finish, error) && call(trace, channels_settle, error);
}

bool trace_read(struct trace *trace, struct trace_event *event, struct error *error)
{
    if (trace->reader.format == &raw_format)
        return read_raw(trace->reader.source, event, error);
    while (!queue_take(&trace->queue, event)) {
        if (trace->finished) {
            *event = (struct trace_event){.kind = TRACE_END};
            break;
        }
        if (!refill(trace, error))
            return false;
    }
    return true;
}
