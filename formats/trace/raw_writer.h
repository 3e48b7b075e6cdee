/* Writes events as raw bytes, without their times, and refuses those that bytes cannot express. */
#ifndef FORMATS_TRACE_RAW_WRITER_H
#define FORMATS_TRACE_RAW_WRITER_H

#include "formats/trace/event.h"
#include "util/writer.h"

/* Writes with RS become the serial framing, in which a byte's meaning depends on what came before.
 * So the bytes are tried on a second module, to see that they mean what the writes did. */
struct raw_writer {
    struct writer *stream;
    bool has_bytes;
    vfd *check_module; /* NULL for a model without RS */
    vfd_listener listener;
    vfd_transfer last_seen;
};

/* The writer must stay at one address until it is ended. Ending a zeroed one does nothing. */
void raw_writer_begin(struct raw_writer *writer, struct writer *stream, const vfd_info *module);
void raw_writer_end(struct raw_writer *writer);

/* Returns NULL, or a description of the event if it cannot be written. */
const char *raw_writer_write(struct raw_writer *writer, const struct trace_event *event);

#endif
