/* Writes the .vfd notation. */
#ifndef FORMATS_TRACE_VFD_WRITER_H
#define FORMATS_TRACE_VFD_WRITER_H

#include "formats/trace/event.h"
#include "util/writer.h"

#define RECORDING_MARK "# vfdemu recording"

struct directive {
    const char *name; /* after the ! */
    enum trace_event_kind kind;
    vfd_action action;
    bool takes_byte;
};

/* Shared with the reader. It ends with a NULL name. */
extern const struct directive vfd_writer_directives[];

/* Set the stream and zero the rest. */
struct vfd_writer {
    struct writer *stream;
    int column;
};

/* The header that gives this module again. `model` is the name to write, or NULL for the module's
 * own. Give a model file's path in full, since the trace may be put anywhere. `cold` and
 * `self_test` are left for the caller. */
struct trace_header vfd_writer_header_of(const vfd *module, const char *model, vfd_flow flow);

void vfd_writer_put_header(struct vfd_writer *writer, const struct trace_header *header);

/* The same for a file that is written as things happen. If such a file stops in mid-line, it is
 * read up to its last whole line. */
void vfd_writer_begin_recording(struct vfd_writer *writer, const struct trace_header *header);

/* Any event but TRACE_PINS. A time begins a new line, and long lines are folded. */
void vfd_writer_write(struct vfd_writer *writer, const struct trace_event *event);

/* One item each, added to the line without folding it. */
void vfd_writer_put_string(struct vfd_writer *writer, const uint8_t *bytes, size_t count);
void vfd_writer_put_event(struct vfd_writer *writer, const struct trace_event *event);

/* Ends the line, if one is begun. A recorder does this before each flush. */
void vfd_writer_end_line(struct vfd_writer *writer);

#endif
