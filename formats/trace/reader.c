#include "formats/trace/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/utf8.h"

void reader_emit(struct reader *reader, struct trace_event event)
{
    struct event_queue *queue = &reader->queue;
    if (queue->event_count == READER_MAX_EVENTS)
        abort();
    event.line = input_line(reader->input);
    queue->events[queue->event_count++] = event;
}

void reader_emit_byte(struct reader *reader, uint8_t byte)
{
    struct event_queue *queue = &reader->queue;
    if (queue->byte_count == READER_MAX_BYTES)
        abort();
    uint8_t *slot = &queue->bytes[queue->byte_count++];
    if (!queue->event_count || queue->events[queue->event_count - 1].kind != TRACE_BYTES)
        reader_emit(reader, (struct trace_event){.kind = TRACE_BYTES, .bytes = slot});
    *slot = byte;
    queue->events[queue->event_count - 1].count++;
}

void reader_emit_bytes(struct reader *reader, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        reader_emit_byte(reader, bytes[i]);
}

bool reader_fail(struct reader *reader, const char *at, const char *format, ...)
{
    char message[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    struct text_position position = input_position_of(reader->input, at);
    return error_set(reader->error, "%s:%" PRIu64 ":%" PRIu64 ": %s", reader->name, position.line,
                     position.column, message);
}

bool reader_check_line(struct reader *reader)
{
    const char *line = input_text(reader->input);
    return line_end(line) - line < INPUT_LOOKAHEAD ||
           reader_fail(reader, line,
                       "the line is longer than the limit of %d bytes; if this is not "
                       "a capture in the %s format, say what it is with --format",
                       INPUT_LOOKAHEAD - 1, reader->format->name);
}

void reader_note(const struct reader *reader, const char *format, ...)
{
    struct writer *notes = reader->options.notes;
    if (!notes)
        return;
    const char *name = reader->name;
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

void reader_note_once(const struct reader *reader, bool *noted, const char *text)
{
    if (!*noted)
        reader_note(reader, "line %" PRIu64 " %s", input_line(reader->input), text);
    *noted = true;
}
