/* The one interface behind which every format is read. To add a format, define a trace_format in
 * readers/ and list it in formats.h and formats.c. */
#ifndef FORMATS_TRACE_READER_H
#define FORMATS_TRACE_READER_H

#include "formats/trace/trace.h"

struct reader {
    const struct trace_format *format;
    struct source *source;
    struct trace_options options;
    struct trace_header header;
    const vfd_info *module; /* from start() on */
    void *state;            /* the format's own, zeroed at first */
    struct error *error;
    struct queue *queue;
    struct channels *channels;
};

/* The functions that take a reader return false on failure. Only `read` is required. */
struct trace_format {
    const char *name; /* for --format */
    size_t state_size;

    /* Whether a file that begins with this text, which may stop anywhere, is in this format. */
    bool (*recognise)(const char *text);

    /* Before there is a module: may fill in the header. */
    bool (*read_header)(struct reader *reader);
    bool (*start)(struct reader *reader);

    /* Called while there is text left. Takes a little of it, such as a line or a token, and emits
     * at most READER_MAX_EVENTS events and READER_MAX_BYTES bytes. */
    bool (*read)(struct reader *reader);

    /* At the end of the text; may emit as `read` does. */
    bool (*finish)(struct reader *reader);

    /* Frees what the state points to. Called however the reading ended. */
    void (*release)(struct reader *reader);
};

enum { READER_MAX_EVENTS = 16, READER_MAX_BYTES = SOURCE_LOOKAHEAD };

/* Events are given the source's current line. Bytes go through emit_byte(), which gathers them. */
void emit(struct reader *reader, struct trace_event event);
void emit_byte(struct reader *reader, uint8_t byte);

/* "file:line:column: message", for a place in the current source_text(). Returns false. */
__attribute__((format(printf, 3, 4))) bool reader_fail(struct reader *reader, const char *at,
                                                       const char *format, ...);

/* For a format that is read by the line: fails if the current one may not be all in view. */
bool reader_sees_line(struct reader *reader);

/* Tells the user, as "file: note: message", of something guessed or left out. */
__attribute__((format(printf, 2, 3))) void reader_note(const struct reader *reader,
                                                       const char *format, ...);

/* "line 7 " and the text, unless *noted is set, as it then is. */
void note_line_once(const struct reader *reader, bool *noted, const char *text);

#endif
