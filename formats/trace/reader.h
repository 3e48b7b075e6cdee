/* The one interface behind which every format is read. To add a format, define a trace_format in a
 * file of readers/, and give it a row in TRACE_FORMATS. */
#ifndef FORMATS_TRACE_READER_H
#define FORMATS_TRACE_READER_H

#include "formats/trace/input.h"
#include "formats/trace/trace.h"

enum { READER_MAX_EVENTS = 16, READER_MAX_BYTES = INPUT_LOOKAHEAD, MAX_CHANNELS = 16 };

/* What one step has emitted, waiting to be handed out. */
struct event_queue {
    struct trace_event events[READER_MAX_EVENTS];
    size_t event_count, taken;
    uint8_t bytes[READER_MAX_BYTES];
    size_t byte_count;
};

/* Which port, direction or analyser of a capture leads to the module. --channel decides; without it
 * there must be just one that is likely. Otherwise the rest of the capture is read only to list
 * them all. */
struct channels {
    struct excerpt names[MAX_CHANNELS];
    size_t count;
    struct excerpt chosen;
    bool found, ambiguous;
};

struct reader {
    const char *name;
    const struct trace_format *format;
    struct trace_input *input;
    struct trace_options options;
    struct trace_header header;
    bool in_header;
    bool has_more; /* set by `finish`, to be called again */
    bool raw_is_guess;
    const vfd_info *module;             /* from start() on */
    const struct signal_table *signals; /* of a capture of levels, once its header is read */
    unsigned i2c_address;               /* that module's */
    vfd_pins pull_ups;
    void *state; /* the format's own, zeroed at first */
    struct error *error;
    uint64_t skipped_lines;
    struct channels channels;
    struct event_queue queue;
};

/* A reader works in steps, and never waits for input: what it must remember goes in its state. The
 * functions that take a reader return false on failure. Only `read` is required. */
struct trace_format {
    const char *name; /* for --format */
    size_t state_size;
    bool times_transfers; /* a moment is the time of all the bytes before the next */

    /* A format claims the beginning of a file, which may stop anywhere, in one of three ways: all
     * of it, by its header or by a line that no other has; or so many of its characters. */
    bool (*recognise)(const char *text);
    bool (*recognise_line)(const char *line);
    size_t (*claim)(const char *text);

    /* For a binary format, in place of those. Its steps then read with input_bytes(). */
    bool (*recognise_bytes)(struct span start);

    /* A step before there is a module, which may fill in the header. It is the only one, unless it
     * sets `in_header` to ask for another. */
    bool (*read_header)(struct reader *reader);
    bool (*start)(struct reader *reader);

    /* A step while there is text left. Takes a little of it, such as a line or a token, and emits
     * at most READER_MAX_EVENTS events and READER_MAX_BYTES bytes. */
    bool (*read)(struct reader *reader, const char *text);
    bool skips_space; /* blanks and line ends are skipped before each `read` */

    /* When the input is idle and its whole lines are read, and at its end. Both may emit. */
    bool (*flush)(struct reader *reader);
    bool (*finish)(struct reader *reader);

    /* Frees what the state points to. Called however the reading ended. */
    void (*release)(struct reader *reader);
};

/* The largest claim wins, and between equals the first. */
#define TRACE_FORMATS(ROW)                                                                         \
    ROW(sr)                                                                                        \
    ROW(picture)                                                                                   \
    ROW(dots)                                                                                      \
    ROW(saleae)                                                                                    \
    ROW(vcd)                                                                                       \
    ROW(socat)                                                                                     \
    ROW(strace)                                                                                    \
    ROW(spy)                                                                                       \
    ROW(jpnevulator)                                                                               \
    ROW(levels)                                                                                    \
    ROW(csv)                                                                                       \
    ROW(sigrok)                                                                                    \
    ROW(dump)                                                                                      \
    ROW(vfd)                                                                                       \
    ROW(hex)                                                                                       \
    ROW(source)                                                                                    \
    ROW(decimal)                                                                                   \
    ROW(escaped)                                                                                   \
    ROW(raw)

#define DECLARE_FORMAT(name) extern const struct trace_format trace_format_##name;
TRACE_FORMATS(DECLARE_FORMAT)

/* Sets the reader's format, by --format, the file's extension or its first block. */
enum trace_status reader_choose_format(struct reader *reader);

/* For read_header: goes on in another format. */
bool reader_hand_over(struct reader *reader, const struct trace_format *format);

/* Text on a pipe is sent as it is if its beginning is in no format. Call this with each raw block,
 * and an empty one at the end: it fails if that beginning proves to have been a title. */
bool reader_confirm_raw(struct reader *reader, struct span block);

/* Events are given the input's current line. Bytes are gathered into as few events as can be. */
void reader_emit(struct reader *reader, struct trace_event event);
void reader_emit_byte(struct reader *reader, uint8_t byte);
void reader_emit_bytes(struct reader *reader, const uint8_t *bytes, size_t count);

/* "file:line:column: message", for a position in the input's text. Returns false. */
__attribute__((format(printf, 3, 4))) bool reader_fail(struct reader *reader, const char *at,
                                                       const char *format, ...);

/* For a format that is read by the line: fails if the current one is longer than the lookahead. */
bool reader_check_line(struct reader *reader);

/* Tells the user, as "file: note: message", of something guessed or left out. */
__attribute__((format(printf, 2, 3))) void reader_note(const struct reader *reader,
                                                       const char *format, ...);

/* Notes "line 7 " and the text, and sets *noted. Does nothing if that is set already. */
void reader_note_once(const struct reader *reader, bool *noted, const char *text);

/* Called for each piece of data: whether to take it. */
bool channels_accept(struct reader *reader, const char *name, bool likely);

/* For one that is not taken: puts it in the list. */
void channels_offer(struct reader *reader, const char *name);

/* At the end: fails, with the list, unless one channel was taken or there were none. */
bool channels_finish(struct reader *reader);

/* Turns the time stamps of a capture into moments of the trace. All zeros at first. */
struct timestamps {
    bool started, noted_pace;
    int64_t origin, last;
    uint64_t days_passed;
    vfd_time moment;
};

/* For the time of day, with or without a date: the first stamp is time 0. Such a clock may pass
 * midnight or be set back. */
void timestamps_wall_clock(struct reader *reader, struct timestamps *timestamps, int64_t time);

/* For the capture's own clock. Its times are kept, to match what the tool shows, unless they begin
 * below zero. Fails, at `at`, if time runs backwards. */
bool timestamps_elapsed(struct reader *reader, struct timestamps *timestamps, int64_t time,
                        const char *at);

/* The same where each byte has its own time, with a note if the baud rate is too low for them. */
bool timestamps_byte_time(struct reader *reader, struct timestamps *timestamps, int64_t time,
                          const char *at);

#endif
