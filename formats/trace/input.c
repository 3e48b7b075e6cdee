#include "formats/trace/input.h"

#include <ctype.h>
#include <string.h>

#include "util/utf8.h"

static bool take_mark(struct span *block, const char *mark)
{
    size_t length = strlen(mark);
    if (block->length < length || memcmp(block->start, mark, length) != 0)
        return false;
    block->start += length;
    block->length -= length;
    return true;
}

/* UTF-16 without a mark: it begins with ASCII, so every other byte is zero. */
static bool is_wide_ascii(struct span block, size_t low)
{
    for (size_t i = 0; i + 1 < block.length && i < 16; i += 2) {
        unsigned char character = (unsigned char)block.start[i + low];
        if (block.start[i + 1 - low] || !(isprint(character) || isspace(character)))
            return false;
    }
    return block.length >= 10;
}

static enum encoding detect_encoding(struct span *block)
{
    if (take_mark(block, "\xFF\xFE") || is_wide_ascii(*block, 0))
        return ENCODING_UTF16_LE;
    if (take_mark(block, "\xFE\xFF") || is_wide_ascii(*block, 1))
        return ENCODING_UTF16_BE;
    while (take_mark(block, "\xEF\xBB\xBF"))
        continue;
    return ENCODING_BYTES;
}

static char *put_byte(struct text_decoder *decoder, char byte, char *out)
{
    if (byte != '\n' || !decoder->after_carriage_return)
        *out++ = (char)(byte == '\r' ? '\n' : byte ? byte : INPUT_NUL);
    decoder->after_carriage_return = byte == '\r';
    return out;
}

static char *put_unit(struct text_decoder *decoder, uint32_t unit, char *out)
{
    uint32_t high = decoder->high_surrogate;
    decoder->high_surrogate = unit >> 10 == 0xD800 >> 10 ? unit : 0;
    if (unit < 0x80)
        return put_byte(decoder, (char)unit, out);
    decoder->after_carriage_return = false;
    if (decoder->high_surrogate)
        return out;
    if (unit >> 10 == 0xDC00 >> 10)
        unit = high ? 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)) : 0xFFFD;
    return out + utf8_encode(unit, out);
}

/* `out` needs room for twice the block. Returns the end of what was written. */
static char *decode(struct text_decoder *decoder, struct span block, char *out)
{
    const uint8_t *bytes = (const uint8_t *)block.start;
    struct text_decoder state = *decoder; /* a copy that `out` cannot alias, for speed */
    if (state.encoding == ENCODING_BYTES && !state.after_carriage_return &&
        !memchr(bytes, '\r', block.length) && !memchr(bytes, 0, block.length))
        return (char *)memcpy(out, bytes, block.length) + block.length;
    bool is_plain = !memchr(bytes, '\r', block.length) && !memchr(bytes, 0, block.length);
    if (state.encoding == ENCODING_BYTES && is_plain && !state.after_carriage_return) {
        out = (char *)memcpy(out, bytes, block.length) + block.length;
    } else if (state.encoding == ENCODING_BYTES) {
        for (size_t i = 0; i < block.length; i++)
            out = put_byte(&state, block.start[i], out);
    } else {
        size_t low = state.encoding == ENCODING_UTF16_BE;
        for (size_t i = 0; i + 1 < block.length; i += 2)
            out = put_unit(&state, (uint32_t)(bytes[i + 1 - low] << 8 | bytes[i + low]), out);
    }
    *decoder = state;
    return out;
}

void input_push(struct trace_input *input, const void *bytes, size_t count)
{
    if (input->taken) {
        input->pushed.size -= input->taken;
        memmove(input->pushed.bytes, input->pushed.bytes + input->taken, input->pushed.size);
        input->taken = 0;
    }
    writer_put(&input->pushed, bytes, count);
    input->idle = false;
}

void input_rewind(struct trace_input *input)
{
    input->taken = 0;
    input->decoder = (struct text_decoder){0};
    input->text = input->end = input->window;
    *input->end = '\0';
    input->position = (struct text_position){1, 1};
}

/* Whole blocks make what a reader sees independent of how the bytes were pushed. */
static struct span take_block(struct trace_input *input)
{
    size_t waiting = input->pushed.size - input->taken;
    if (!waiting || (waiting < INPUT_BLOCK && !input->ended && !input->idle))
        return (struct span){"", 0};
    struct span block = {input->pushed.bytes + input->taken,
                         waiting < INPUT_BLOCK ? waiting : INPUT_BLOCK};
    input->taken += block.length;
    return block;
}

struct span input_take_raw(struct trace_input *input)
{
    struct span block = take_block(input);
    block.start = memcpy(input->window, block.start, block.length);
    return block;
}

static bool append_block(struct trace_input *input)
{
    size_t taken_before = input->taken;
    struct span block = take_block(input);
    if (block.length && !input->decoder.encoding)
        input->decoder.encoding = detect_encoding(&block);
    if (input->decoder.encoding != ENCODING_BYTES && block.length % 2) {
        block.length--; /* half of a UTF-16 unit waits for the other */
        input->taken--;
    }
    if (input->taken == taken_before)
        return false;
    size_t kept = (size_t)(input->end - input->text);
    input->text = memmove(input->window, input->text, kept);
    input->end = decode(&input->decoder, block, input->window + kept);
    *input->end = '\0';
    return true;
}

bool input_peek(struct trace_input *input)
{
    return append_block(input) || input->ended;
}

static void hide_unfinished_line(struct trace_input *input)
{
    input->hidden_end = input->end;
    while (input->end > input->text && input->end[-1] != '\n')
        input->end--;
    input->hidden_char = *input->end;
    *input->end = '\0';
}

bool input_wait_for_lines(struct trace_input *input)
{
    if (!input->hidden_end)
        return false;
    *input->end = input->hidden_char;
    input->end = input->hidden_end;
    input->hidden_end = NULL;
    return true;
}

bool input_is_ready(const struct trace_input *input)
{
    if (input->complete || input->skip_past)
        return input->complete;
    return input->end - input->text >= INPUT_LOOKAHEAD || (input->hidden_end && *input->text);
}

bool input_fill(struct trace_input *input)
{
    if (input->binary)
        return input->ended || input_bytes(input).length >= INPUT_LOOKAHEAD;
    while (!input_is_ready(input)) {
        input_wait_for_lines(input);
        if (!append_block(input)) {
            if (!input->ended && !input->idle)
                return false;
            input->complete = input->ended;
            input->idle = false;
            if (!input->complete)
                hide_unfinished_line(input);
        }
        if (input->skip_past)
            input_skip_past(input, input->skip_past);
    }
    return true;
}

struct text_position input_position_of(const struct trace_input *input, const char *at)
{
    struct text_position position = input->position;
    for (const char *p = input->text; p < at; p++) {
        if (*p == '\n')
            position = (struct text_position){position.line + 1, 1};
        else
            position.column += (*p & 0xC0) != 0x80;
    }
    return position;
}

const char *input_move_to(struct trace_input *input, const char *at)
{
    input->position = input_position_of(input, at);
    return input->text = at;
}

const char *input_skip_space(struct trace_input *input)
{
    const char *at = input->text;
    while (scan_blanks(&at) || *at == '\n')
        at += *at == '\n';
    input_move_to(input, at);
    return input_is_ready(input) ? at : NULL;
}

void input_skip_line(struct trace_input *input)
{
    const char *end = line_end(input->text);
    if (*end) {
        input->text = end + 1;
        input->position = (struct text_position){input->position.line + 1, 1};
    } else {
        input_skip_past(input, "\n");
    }
}

void input_skip_past(struct trace_input *input, const char *text)
{
    size_t length = strlen(text), left = (size_t)(input->end - input->text);
    const char *found = memmem(input->text, left, text, length);
    size_t kept = input->complete ? 0 : left < length ? left : length - 1; /* may begin the text */
    input->skip_past = found ? NULL : text;
    input_move_to(input, found ? found + length : input->end - kept);
}

bool input_ended_before(const struct trace_input *input, const char *text)
{
    return input->skip_past && strcmp(input->skip_past, text) == 0;
}
