/* A capture in any format that we know, as a stream of events.
 *
 * The caller pushes the capture's bytes, in pieces of any size, and reads what they yield. How the
 * bytes are cut makes no difference to the events. Memory does not grow with the capture, provided
 * that bytes are pushed only after TRACE_NEEDS_INPUT. */
#ifndef FORMATS_TRACE_TRACE_H
#define FORMATS_TRACE_TRACE_H

#include "formats/trace/event.h"
#include "formats/trace/lines.h"
#include "util/storage.h"
#include "util/writer.h"

/* Zero is "not given". What these point to must outlive the trace. */
struct trace_options {
    const char *format;
    const char *channel;
    uint32_t sample_rate;    /* Hz */
    const char *const *pins; /* each PIN=SIGNAL */
    size_t pin_count;
    struct writer *notes;         /* where to say what had to be guessed or left out */
    storage_opener *open_storage; /* for an archive or voltages; memory by default */

    /* If this is given, trace_start() lists a waveform's lines in it, and does not fail for want of
     * a pin. The `pins` of each event are then the levels of those lines. */
    struct trace_lines *lines;

    /* Writes the commands that draw a picture file. It is called after trace_start(). */
    bool (*draw_picture)(void *context, const uint8_t *file, size_t size, struct writer *commands,
                         struct error *error);
    void *context;
};

/* After TRACE_FAILED, the trace can only be freed. */
enum trace_status { TRACE_FAILED, TRACE_READY, TRACE_NEEDS_INPUT };

struct trace;

/* `name` is the file's, for messages and for its extension. Returns NULL if memory has run out. */
struct trace *trace_new(const char *name, const struct trace_options *options);
void trace_free(struct trace *trace);
const char *trace_name(const struct trace *trace);

/* Copies the bytes. If memory runs out, the next read fails. */
void trace_push(struct trace *trace, const void *bytes, size_t count);

/* The input has ended. */
void trace_push_end(struct trace *trace);

/* No more has come for now, as happens with a pipe. Readers otherwise wait for a whole block. After
 * this, the format is decided on what is there, and raw bytes and whole lines are read at once. */
void trace_push_idle(struct trace *trace);

/* Finds the format and reads the header, which trace_header() gives once this is TRACE_READY. */
enum trace_status trace_read_header(struct trace *trace, struct error *error);
const struct trace_header *trace_header(const struct trace *trace);

/* The format that it is read in, as --format names it, and how many of its lines so far have been
 * left out, replies and comments aside. */
const char *trace_format_name(const struct trace *trace);
uint64_t trace_skipped_lines(const struct trace *trace);

/* The signals of a capture of levels, from 0, as --pin takes them; NULL past the last. They can be
 * asked for after a failure too. */
const char *trace_signal_name(const struct trace *trace, size_t index);
const struct signal_table *trace_signals(const struct trace *trace); /* or NULL */

/* The channels met so far, as the option `channel` takes them; NULL past the last. */
const char *trace_channel_name(const struct trace *trace, size_t index);

/* Whether that signal is a single line that has been both low and high, be it a pin or not. */
bool trace_signal_has_moved(const struct trace *trace, size_t index);

/* Call once, before the first event, with the module that was made from the header. */
bool trace_start(struct trace *trace, const vfd_info *module, struct error *error);

/* The module's I²C address, if it has one: an analyser's export holds other devices' bytes too. */
void trace_set_i2c_address(struct trace *trace, unsigned address);

/* The pins that are high when they float, beside those that idle high. Call before trace_start().
 */
void trace_set_pull_ups(struct trace *trace, vfd_pins pins);

/* From now on these lines of a waveform make no events, and their levels mean nothing. */
void trace_ignore_lines(struct trace *trace, line_set lines);

/* After the last event, every call gives TRACE_END. */
enum trace_status trace_read(struct trace *trace, struct trace_event *event, struct error *error);

#endif
