/* A file, a pipe or memory, read as a stream through a window of fixed size.
 *
 * As text it is UTF-8 whose lines end in \n: a byte-order mark, UTF-16, CRLF and CR are dealt with
 * here. Readers look ahead with the tokenizer of scan.h, then move the source past what they took.
 * Any call that takes a source that is not const may move the window, and so ends the life of
 * pointers into the text. */
#ifndef FORMATS_TRACE_INPUT_H
#define FORMATS_TRACE_INPUT_H

#include "formats/trace/tokenizer.h"
#include "util/error.h"

enum {
    SOURCE_BLOCK = 65536, /* the most that is read at once */
    SOURCE_LOOKAHEAD = 8192,
    SOURCE_NUL = 0x1A /* what a zero byte in the text reads as */
};

struct source;

/* "-" is standard input. Data in memory must outlive its source. */
struct source *source_open(const char *path, struct error *error);
struct source *source_of_memory(const char *name, const void *data, size_t size,
                                struct error *error);
void source_close(struct source *source);

const char *source_name(const struct source *source);
uint64_t source_line(const struct source *source);

/* Bytes read so far, and in all; the size of a pipe is 0. */
uint64_t source_position(const struct source *source);
uint64_t source_size(const struct source *source);

/* A read error looks like the end of the input. This tells them apart. */
bool source_check(const struct source *source, struct error *error);

/* The next block of bytes as they are in the file, for a source that has not been moved. */
struct span source_take_raw(struct source *source);

/* The text from the current place on: terminated, and at least SOURCE_LOOKAHEAD long unless the
 * input ends sooner. At the end it is "". */
const char *source_text(const struct source *source);

/* Each of these moves on, and returns the new source_text(). */
const char *source_move_to(struct source *source, const char *at);
const char *source_skip_space(struct source *source); /* blanks and line ends */
const char *source_skip_line(struct source *source);  /* of any length, with its end */
const char *source_skip_past(struct source *source, const char *text); /* NULL if it never comes */

/* "file:line:column: message", for a place in the current source_text(). Returns false. */
__attribute__((format(printf, 4, 5))) bool source_fail(const struct source *source, const char *at,
                                                       struct error *error, const char *format,
                                                       ...);

#endif
