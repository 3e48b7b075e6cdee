#include "formats/trace/trace.h"

#include <stdlib.h>
#include <string.h>

#include "formats/trace/levels.h"
#include "formats/trace/pacing.h"
#include "formats/trace/reader.h"
#include "formats/trace/signal_table.h"
#include "formats/trace/sr_archive.h"
#include "util/path.h"

enum { DEFAULT_I2C_ADDRESS = 0x50 };

struct trace {
    struct reader reader;
    struct trace_input input;
    struct pacing pacing;
    vfd_info module;
    bool flush_due, finished;

    /* If the file is an archive, what is pushed goes there, and the input is unpacked from it. */
    struct sr_archive *archive;
    bool archive_ended, archive_failed;
    struct error archive_error;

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
    trace->reader.i2c_address = DEFAULT_I2C_ADDRESS;
    input_rewind(&trace->input);
    return trace;
}

void trace_free(struct trace *trace)
{
    if (!trace)
        return;
    if (trace->reader.state && trace->reader.format->release)
        trace->reader.format->release(&trace->reader);
    sr_archive_close(trace->archive);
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
    if (trace->archive)
        trace->archive_failed =
            trace->archive_failed ||
            !sr_archive_append(trace->archive, bytes, count, &trace->archive_error);
    else if (count)
        input_push(&trace->input, bytes, count);
}

void trace_push_end(struct trace *trace)
{
    *(trace->archive ? &trace->archive_ended : &trace->input.ended) = true;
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

/* ---- Archives ---- */

/* Where a ZIP archive has the name of its first member, and enough of that to know it by. */
enum { ZIP_FIRST_NAME = 30, ZIP_START_SIZE = ZIP_FIRST_NAME + 8 };

static bool is_sigrok_archive(const struct trace *trace, struct span start)
{
    static const char *const members[] = {"version",  "metadata", "logic-1",
                                          "analog-1", "header",   NULL};
    for (const char *const *name = members; *name && start.length >= ZIP_START_SIZE; name++)
        if (memcmp(start.start + ZIP_FIRST_NAME, *name, strlen(*name)) == 0)
            return true;
    return trace->reader.options.format || path_has_extension(trace->name, ".sr") ||
           path_has_extension(trace->name, ".dsl");
}

static enum trace_status choose_format_or_archive(struct trace *trace, struct error *error)
{
    struct trace_input *input = &trace->input;
    const struct trace_options *options = &trace->reader.options;
    struct span start = input_bytes(input);
    bool is_zip = start.length && (!options->format || strcasecmp(options->format, "sr") == 0) &&
                  memcmp(start.start, "PK\3\4", start.length < 4 ? start.length : 4) == 0;
    if (!input->ended && (!start.length || (is_zip && start.length < ZIP_START_SIZE)))
        return TRACE_NEEDS_INPUT;
    if (!is_zip || !is_sigrok_archive(trace, start))
        return reader_choose_format(&trace->reader);

    trace->archive = sr_archive_open(
        trace->name, options->open_storage ? options->open_storage : storage_open_memory, error);
    if (!trace->archive)
        return TRACE_FAILED;
    trace_push(trace, start.start, start.length);
    input_take_bytes(input, start.length);
    trace->archive_ended = input->ended;
    input->ended = false;
    trace->reader.format = &trace_format_sr;
    return TRACE_READY;
}

/* As input_fill(), unpacking an archive for as long as that needs more. */
static enum trace_status fill(struct trace *trace)
{
    while (!input_fill(&trace->input)) {
        if (trace->archive_failed)
            *trace->reader.error = trace->archive_error;
        if (trace->archive_failed || !trace->archive_ended)
            return trace->archive_failed ? TRACE_FAILED : TRACE_NEEDS_INPUT;
        char *block = trace->input.window; /* which a binary format does not use */
        size_t count = INPUT_BLOCK;
        if (!sr_archive_read(trace->archive, block, &count, trace->reader.error))
            return TRACE_FAILED;
        input_push(&trace->input, block, count);
        trace->input.ended = count == 0;
        if (!check_memory(trace, trace->reader.error))
            return TRACE_FAILED;
    }
    return TRACE_READY;
}

/* ---- Reading ---- */

enum trace_status trace_read_header(struct trace *trace, struct error *error)
{
    struct reader *reader = &trace->reader;
    if (!check_memory(trace, error))
        return TRACE_FAILED;
    enum trace_status status =
        reader->format ? TRACE_READY : choose_format_or_archive(trace, error);
    if (status != TRACE_READY)
        return status;
    if ((trace->input.binary = reader->format->recognise_bytes))
        trace->input.position.line = 0;
    size_t size = reader->format->state_size;
    if (size && !reader->state && !(reader->state = calloc(1, size))) {
        error_set(error, "out of memory");
        return TRACE_FAILED;
    }
    while (reader->in_header && reader->format->read_header) {
        if ((status = fill(trace)) != TRACE_READY)
            return status;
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

const char *trace_format_name(const struct trace *trace)
{
    return trace->reader.format->name;
}

uint64_t trace_skipped_lines(const struct trace *trace)
{
    return trace->reader.skipped_lines;
}

const char *trace_signal_name(const struct trace *trace, size_t index)
{
    const struct signal_table *signals = trace->reader.signals;
    return signals && index < signals->count ? signals->items[index].path : NULL;
}

const struct signal_table *trace_signals(const struct trace *trace)
{
    return trace->reader.signals;
}

const char *trace_channel_name(const struct trace *trace, size_t index)
{
    const struct channels *channels = &trace->reader.channels;
    return index < channels->count ? channels->names[index].text : NULL;
}

void trace_set_i2c_address(struct trace *trace, unsigned address)
{
    trace->reader.i2c_address = address;
}

void trace_set_pull_ups(struct trace *trace, vfd_pins pins)
{
    trace->reader.pull_ups = pins;
}

void trace_ignore_lines(struct trace *trace, line_set lines)
{
    struct levels *levels = trace->reader.state;
    levels->map.bound &= ~lines;
}

bool trace_signal_has_moved(const struct trace *trace, size_t index)
{
    return signal_has_moved(&trace->reader.signals->items[index]);
}

bool trace_start(struct trace *trace, const vfd_info *module, struct error *error)
{
    trace->module = *module;
    trace->reader.module = &trace->module;
    if (module->link != VFD_LINK_ASYNC)
        trace->pacing.most = trace->reader.format->times_transfers ? PACING_MAX_BYTES : 1;
    trace->reader.error = error;
    return call(&trace->reader, trace->reader.format->start);
}

static enum trace_status read_raw(struct reader *reader, struct trace_event *event)
{
    struct trace_input *input = reader->input;
    struct span block = input_take_raw(input);
    if (!reader_confirm_raw(reader, block))
        return TRACE_FAILED;
    *event = (struct trace_event){.kind = block.length ? TRACE_BYTES : TRACE_END,
                                  .bytes = (const uint8_t *)block.start,
                                  .count = block.length};
    return block.length || input->ended ? TRACE_READY : TRACE_NEEDS_INPUT;
}

static enum trace_status step(struct trace *trace)
{
    struct reader *reader = &trace->reader;
    bool succeeded;
    enum trace_status status = fill(trace);
    if (status != TRACE_READY) {
        if (status == TRACE_FAILED || !trace->flush_due)
            return status;
        trace->flush_due = false;
        succeeded = call(reader, reader->format->flush);
    } else if (trace->input.binary && input_bytes(&trace->input).length) {
        succeeded = reader->format->read(reader, input_bytes(&trace->input).start);
    } else if (!trace->input.binary && *trace->input.text) {
        const char *text =
            reader->format->skips_space ? input_skip_space(&trace->input) : trace->input.text;
        succeeded = !text || reader->format->read(reader, text);
    } else {
        succeeded =
            call(reader, reader->format->finish) && (reader->has_more || channels_finish(reader));
        trace->finished = !reader->has_more;
    }
    return succeeded ? TRACE_READY : TRACE_FAILED;
}

static enum trace_status read_event(struct trace *trace, struct trace_event *event,
                                    struct error *error)
{
    if (!check_memory(trace, error))
        return TRACE_FAILED;
    if (trace->reader.format == &trace_format_raw)
        return read_raw(&trace->reader, event);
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

enum trace_status trace_read(struct trace *trace, struct trace_event *event, struct error *error)
{
    while (!pacing_get(&trace->pacing, event)) {
        enum trace_status status = read_event(trace, event, error);
        if (status != TRACE_READY || !trace->pacing.most || event->kind == TRACE_PINS)
            return status;
        pacing_put(&trace->pacing, event);
    }
    return TRACE_READY;
}
