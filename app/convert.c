/* Copies a trace into other formats. Bytes and times are copied as the trace has them. The module
 * plays them only to draw a waveform, or to find the bytes in one. */
#include <inttypes.h>
#include <stdlib.h>

#include "app/array_writer.h"
#include "app/session_internal.h"
#include "app/wire_copy.h"
#include "formats/trace/raw_writer.h"
#include "formats/trace/vcd_writer.h"
#include "formats/trace/vfd_writer.h"

struct conversion {
    const struct event_sender *sender;
    vfd_listener listener;
    struct raw_writer raw;
    struct writer bytes; /* from `raw`, for all that are not NULL of the next two */
    struct writer *binary;
    struct array_writer *arrays[ARRAY_LANGUAGE_COUNT];
    struct vfd_writer notation;
    struct vcd_writer *waveform;
    struct wire_copy wires;
    bool has_pins;
    vfd_time moment;     /* the last time that was written */
    vfd_time byte_time;  /* of a byte in the notation that has no time of its own */
    vfd_time next_start; /* when the last byte ends, if it was a fast one; else 0 */
    const char *refusal; /* why raw bytes cannot hold this trace, or NULL */
    uint64_t refused_line;
};

static void copy(struct conversion *conversion, struct trace_event event)
{
    if (conversion->notation.stream)
        vfd_writer_write(&conversion->notation, &event);
    if (conversion->raw.stream && !conversion->refusal) {
        conversion->refusal = raw_writer_write(&conversion->raw, &event);
        conversion->refused_line = conversion->sender->event.line;
    }
}

/* A moment is put back to the capture's own time. */
static void copy_from_wires(void *context, struct trace_event event)
{
    struct conversion *conversion = context;
    vfd_time delay = conversion->sender->state.origin + conversion->sender->state.held_back;
    if (event.kind == TRACE_MOMENT && event.time <= conversion->moment + delay)
        return;
    if (event.kind == TRACE_MOMENT)
        conversion->moment = event.time -= delay;
    copy(conversion, event);
}

/* The notation sends bytes at the link's own rate unless each has a time. So where an analyser saw
 * a faster transfer, this writes a time before each of its bytes. */
static void copy_at_pace(struct conversion *conversion, struct trace_event event)
{
    bool is_fast = event.kind == TRACE_ACTION && event.time && event.time < conversion->byte_time;
    if (event.kind == TRACE_MOMENT)
        conversion->moment = event.time;
    if (is_fast && conversion->next_start) {
        conversion->moment = conversion->next_start;
        copy(conversion, (struct trace_event){.kind = TRACE_MOMENT, .time = conversion->moment});
    }
    conversion->next_start = is_fast ? conversion->moment + event.time : 0;
    copy(conversion, event);
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct conversion *conversion = context;
    if (conversion->has_pins)
        wire_copy_transfer(&conversion->wires, transfer);
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct conversion *conversion = context;
    if (conversion->has_pins)
        wire_copy_diagnostic(&conversion->wires, diagnostic);
}

static bool put_bytes(void *context, const void *bytes, size_t count)
{
    struct conversion *conversion = context;
    if (conversion->binary)
        writer_put(conversion->binary, bytes, count);
    for (size_t i = 0; i < ARRAY_LANGUAGE_COUNT; i++)
        if (conversion->arrays[i])
            array_writer_put(conversion->arrays[i], bytes, count);
    return true;
}

static bool open_array(struct session *session, enum convert_format format,
                       enum array_language language)
{
    const struct session_options *options = &session->options;
    if (!options->convert[format])
        return true;
    vfd *copy = vfd_copy(session->sender.module);
    return copy && (session->conversion->arrays[language] = array_writer_open(
                        language, options->convert_paths[format], copy, options->convert[format]));
}

bool conversion_open(struct session *session)
{
    struct writer *const *out = session->options.convert;
    bool wants_bytes = out[CONVERT_BIN] || out[CONVERT_C] || out[CONVERT_PYTHON];
    if (!wants_bytes && !out[CONVERT_VFD] && !out[CONVERT_VCD])
        return true;
    struct conversion *conversion = session->conversion = calloc(1, sizeof *conversion);
    if (!conversion)
        return false;
    vfd *module = session->sender.module;
    int64_t byte_time = 0;
    vfd_get_value(module, "byte_time_ns", &byte_time);
    conversion->byte_time = (vfd_time)byte_time;
    conversion->sender = &session->sender;
    conversion->listener =
        (vfd_listener){.context = conversion, .transfer = on_transfer, .diagnostic = on_diagnostic};
    conversion->wires = (struct wire_copy){module, copy_from_wires, .context = conversion};
    vfd_add_listener(module, &conversion->listener);

    conversion->binary = out[CONVERT_BIN];
    conversion->bytes = (struct writer){.write = put_bytes, .context = conversion};
    if (wants_bytes)
        raw_writer_begin(&conversion->raw, &conversion->bytes, vfd_get_info(module));
    if (out[CONVERT_VFD])
        session_write_header(session, conversion->notation.stream = out[CONVERT_VFD]);
    return open_array(session, CONVERT_C, ARRAY_C) &&
           open_array(session, CONVERT_PYTHON, ARRAY_PYTHON) &&
           (!out[CONVERT_VCD] ||
            (conversion->waveform = vcd_writer_open(out[CONVERT_VCD], module)));
}

void conversion_close(struct conversion *conversion)
{
    if (!conversion)
        return;
    vfd_remove_listener(conversion->sender->module, &conversion->listener);
    if (conversion->has_pins)
        wire_copy_end(&conversion->wires);
    raw_writer_end(&conversion->raw);
    for (size_t i = 0; i < ARRAY_LANGUAGE_COUNT; i++)
        array_writer_close(conversion->arrays[i]);
    vfd_writer_end_line(&conversion->notation);
    if (conversion->waveform)
        vcd_writer_close(conversion->waveform);
    free(conversion);
}

static bool conversion_check(const struct conversion *conversion, struct error *error)
{
    return !conversion->refusal ||
           error_set(error, "%s:%" PRIu64 ": raw bytes cannot express %s; write a .vfd instead",
                     conversion->sender->name, conversion->refused_line, conversion->refusal);
}

bool conversion_finish(const struct conversion *conversion, struct error *error)
{
    bool has_array = conversion->arrays[ARRAY_C] || conversion->arrays[ARRAY_PYTHON];
    return conversion_check(conversion, error) &&
           (!has_array || conversion->raw.has_bytes ||
            error_set(error, "%s: there are no bytes to put in an array",
                      conversion->sender->name));
}

bool conversion_add(struct conversion *conversion, struct trace_event *event, struct error *error)
{
    conversion->has_pins |= event->kind == TRACE_PINS;
    if (event->kind != TRACE_PINS && event->kind != TRACE_END) {
        copy_at_pace(conversion, *event);
        if (!conversion->waveform) {
            event->kind = TRACE_MOMENT;
            event->time = 0;
        }
    }
    return conversion_check(conversion, error);
}
