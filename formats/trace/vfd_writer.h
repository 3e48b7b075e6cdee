/* Writes the .vfd notation. Errors stay in the stream, for its owner to find with ferror(). */
#ifndef FORMATS_TRACE_VFD_WRITER_H
#define FORMATS_TRACE_VFD_WRITER_H

#include "formats/trace/event.h"
#include "util/writer.h"

/* Set the stream and zero the rest. */
struct notation_writer {
    struct writer *stream;
    int column;
};

/* The header that gives this module again. `model` is what --model was given, or NULL; `cold` and
 * `self_test` are left for the caller. */
struct trace_header notation_header_of(const vfd *module, const char *model, vfd_flow flow);

void notation_write_header(struct notation_writer *writer, const struct trace_header *header);

/* The same for a file that is written as things happen. If such a file stops in mid-line, it is
 * read up to its last whole line. */
void notation_begin_recording(struct notation_writer *writer, const struct trace_header *header);

/* Any event but TRACE_PINS. A time begins a new line, and long lines are folded. */
void notation_write(struct notation_writer *writer, const struct trace_event *event);

/* One item each, added to the line without folding it. */
void notation_put_string(struct notation_writer *writer, const uint8_t *bytes, size_t count);
void notation_put_event(struct notation_writer *writer, const struct trace_event *event);

/* Ends the line, if one is begun. A recorder does this before each fflush(). */
void notation_end_line(struct notation_writer *writer);

#endif
