/* The bytes that were pushed into a trace, seen as raw blocks or through a window of text.
 *
 * The text is UTF-8 whose lines end in \n: a byte-order mark, UTF-16, CRLF and CR are dealt with
 * here. A reader looks ahead with the tokenizer, then moves the input past what it took. Only
 * input_fill() moves the window, so pointers into the text hold for one step of a reader. */
#ifndef FORMATS_TRACE_INPUT_H
#define FORMATS_TRACE_INPUT_H

#include "formats/trace/event.h"
#include "formats/trace/tokenizer.h"
#include "util/writer.h"

enum {
    INPUT_BLOCK = TRACE_MAX_BYTES,
    INPUT_LOOKAHEAD = 8192,
    INPUT_NUL = 0x1A /* what a zero byte in the text reads as */
};

enum encoding { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

struct text_decoder {
    enum encoding encoding;
    uint32_t high_surrogate;
    bool after_carriage_return;
};

struct text_position {
    uint64_t line, column;
};

/* Zero it, then call input_rewind(). Its owner frees `pushed.bytes`. */
struct trace_input {
    struct writer pushed; /* into memory */
    size_t taken;
    bool ended, idle; /* the caller sets these */
    bool binary;      /* it is read with input_bytes(), and has no text */

    /* From the current position on, terminated. When a step begins, it is at least INPUT_LOOKAHEAD
     * long, or all that is left, or the whole lines that have come so far. */
    const char *text;
    struct text_position position;

    struct text_decoder decoder;
    char *end;
    char *hidden_end; /* of an unfinished last line that is kept out of view, or NULL */
    char hidden_char; /* its first, which the terminator has replaced */
    bool complete;    /* the window holds all that is left */
    const char *skip_past;
    char window[INPUT_LOOKAHEAD + 2 * INPUT_BLOCK + 1];
};

/* If memory runs out, this sets `pushed.failed`. */
void input_push(struct trace_input *input, const void *bytes, size_t count);

/* Goes back to the first byte. Nothing may have been pushed since that was taken. */
void input_rewind(struct trace_input *input);

/* The next block as it is in the file, valid until the next is taken. It is empty if less than a
 * block is waiting, unless the input is idle or has ended. */
struct span input_take_raw(struct trace_input *input);

/* All that is waiting, as it is in the file. When a step begins, this is at least INPUT_LOOKAHEAD
 * long, or all that is left. */
static inline struct span input_bytes(const struct trace_input *input)
{
    size_t waiting = input->pushed.size - input->taken;
    return (struct span){waiting ? input->pushed.bytes + input->taken : "", waiting};
}

static inline void input_take_bytes(struct trace_input *input, size_t count)
{
    input->taken += count;
}

/* Puts the first block in the window, unfinished line and all. False if it has yet to come. */
bool input_peek(struct trace_input *input);

/* Makes the text ready for a step of a reader. False if that needs more input. */
bool input_fill(struct trace_input *input);

struct text_position input_position_of(const struct trace_input *input, const char *at);

/* Returns `at`. */
const char *input_move_to(struct trace_input *input, const char *at);

/* Whether the text is still as long as a step may expect. If not, the step must end. */
bool input_is_ready(const struct trace_input *input);

/* Moves past blanks and line ends. Returns the text, or NULL if it is no longer ready. */
const char *input_skip_space(struct trace_input *input);

/* These may need input that has yet to come, so each is the last thing that a step does. */
void input_skip_line(struct trace_input *input);
void input_skip_past(struct trace_input *input, const char *text);

/* At the end: whether the input ran out before the text of input_skip_past() was found. */
bool input_ended_before(const struct trace_input *input, const char *text);

/* If the text is only the lines that have come so far, puts off the next step until there are more,
 * and returns true. */
bool input_wait_for_lines(struct trace_input *input);

#endif
