/* Hex as people type or paste it, with any punctuation between the bytes. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/log_prefix.h"

enum { MAX_TITLE_LINES = 8, FEWEST_WORDS_UNDER_A_TITLE = 4, WIDEST_TEXT_COLUMN = 80 };

struct hex {
    bool begun;
    int titles;
    uint64_t line; /* the last whose prefix has been read */
    struct timestamps timestamps;
    bool has_0x, has_bare_number; /* a mixture may be C, where a bare 10 is decimal */
    bool has_mark, has_letter, has_digit, has_long_word;
    struct direction_filter filter;
    bool unwanted; /* the last line with a direction went the other way */
    bool noted_stamp, noted_offset, noted_binary, noted_reply;
};

/* A comment, or the characters that od -z shows beside the bytes. */
static bool at_comment(const char *at)
{
    if (*at == '>') {
        size_t length = strnlen(at, WIDEST_TEXT_COLUMN);
        const char *end = memchr(at, '\n', length);
        struct span rest = span_trim(span_between(at, end ? end : at + length));
        return rest.start[rest.length - 1] == '<';
    }
    return at_line_end(at) || *at == '#' || scan_text(&at, "//");
}

/* "10: 1B 40", but not "1B: 40: 0C". */
static bool scan_line_number(const char **at)
{
    const char *p = *at;
    scan_text(&p, "0x");
    if (!scan_number(&p, 16, &(uint64_t){0}) || !scan_char(&p, ':') || !scan_blanks(&p) ||
        p[count_digits(p, 16)] == ':')
        return false;
    *at = p;
    return true;
}

/* 0b00011011 is also five bytes of hex, and is read as such after other long words. */
static bool scan_binary(const char **at, uint64_t *value)
{
    const char *p = *at;
    if (!scan_text(&p, "0b") || count_digits(p, 2) != 8 || !at_word_end(p + 8))
        return false;
    *at = p;
    return scan_number(at, 2, value);
}

static bool skip_separator(const char **at)
{
    if (scan_blanks(at) || scan_keyword(at, "Buffer"))
        return true;
    return !at_comment(*at) && strchr(",;:-|[]()<>", **at) && scan_char(at, **at);
}

struct tally {
    size_t hex, other, longest;
    bool opens_with_prose;
};

static struct tally tally_line(const char *at)
{
    struct tally tally = {0};
    struct span word;
    scan_blanks(&at);
    size_t counts = log_prefix_scan(&at).direction != DIRECTION_NONE; /* "Sent: 4 bytes" */
    while (!at_comment(at) && !scan_text(&at, "/*") && tally.hex + tally.other < LITERAL_PIECE) {
        if (skip_separator(&at))
            continue;
        if (literal_scan_hex(&at, &word)) {
            tally.hex++;
            tally.longest = word.length > tally.longest ? word.length : tally.longest;
        } else if (scan_token(&at, &word) && *word.start != '*') {
            tally.opens_with_prose |= tally.hex <= counts && !isdigit((unsigned char)*word.start) &&
                                      (word.length > 2 || *word.start == '$');
            tally.other++;
        }
    }
    return tally;
}

/* A line of hex with a typing error in it must not pass for a title. */
static bool is_title(struct tally tally)
{
    return tally.opens_with_prose || tally.other > tally.hex;
}

static bool recognise(const char *text)
{
    struct tally all = {0};
    if (strncmp(text, "\\x", 2) == 0 && count_digits(text + 2, 16) >= 2)
        return true;
    size_t titles = 0;
    for (; *text; text = next_line(text)) {
        struct tally line = tally_line(text);
        if (!all.hex && is_title(line)) {
            titles++;
            continue;
        }
        all.hex += line.hex;
        all.other += line.other;
        all.longest = line.longest > all.longest ? line.longest : all.longest;
    }
    bool enough = !titles || all.hex >= FEWEST_WORDS_UNDER_A_TITLE || all.longest >= 8;
    return all.longest >= 2 && all.hex >= 2 * all.other && titles <= MAX_TITLE_LINES && enough;
}

/* od -An -x indents each line by one space, and has several words of one width on it. */
static bool has_od_words(const char *line)
{
    size_t width = *line == ' ' ? count_digits(line + 1, 16) : 0;
    if (width != 4 && width != 8 && width != 16)
        return false;
    while (*line == ' ' && count_digits(line + 1, 16) == width)
        line += 1 + width;
    return at_line_end(line);
}

/* 10:00 on its own, above bytes that are not joined by colons. */
static bool is_clock_title(const char *line)
{
    size_t length = strspn(line, "0123456789:");
    const char *below = next_line(line);
    return (length == strlen("10:00") || length == strlen("10:00:00")) && line[2] == ':' &&
           at_line_end(line + length) && tally_line(below).hex > 1 &&
           below[strcspn(below, ":\n")] != ':';
}

static bool read_title(struct reader *reader)
{
    struct hex *hex = reader->state;
    if (!hex->begun && !reader->options.format && has_od_words(reader->input->text))
        reader_note(reader, "the bytes are taken in the order written; if od made these words, "
                            "each is back to front, so dump it again with od -tx1");
    hex->begun = true;
    const char *at = input_skip_space(reader->input);
    if (at && !(*at && at_comment(at))) {
        if (!is_title(tally_line(at)) && !is_clock_title(at))
            return true;
        reader_note(reader, "line %" PRIu64 " is taken for a title", reader->input->position.line);
        hex->titles++;
    }
    if (at)
        input_skip_line(reader->input);
    reader->in_header = hex->titles < MAX_TITLE_LINES;
    return true;
}

static void begin_line(struct reader *reader, const char *at)
{
    struct hex *hex = reader->state;
    hex->line = reader->input->position.line;
    if (at_comment(at))
        return;
    struct log_prefix prefix = log_prefix_scan(&at);
    if (prefix.could_be_hex)
        reader_note_once(reader, &hex->noted_stamp,
                         "begins with a date or a time, which is not sent");
    if (scan_line_number(&at))
        reader_note_once(reader, &hex->noted_offset,
                         "begins with a number and a colon, taken for an offset and not sent");
    if (prefix.direction)
        hex->unwanted = !log_prefix_accept(reader, &hex->filter, &prefix);
    else if (hex->unwanted)
        reader_note_once(reader, &hex->noted_reply,
                         "has no direction, so it is left out like the last");
    if (hex->unwanted) {
        input_skip_line(reader->input);
        return;
    }
    input_move_to(reader->input, at);
    if (prefix.has_time)
        timestamps_wall_clock(reader, &hex->timestamps, prefix.time);
}

static bool read_binary(struct reader *reader, const char **at)
{
    struct hex *hex = reader->state;
    uint64_t value;
    if (hex->has_long_word || reader->options.format || !scan_binary(at, &value))
        return false;
    reader_note_once(reader, &hex->noted_binary,
                     "has 0b and eight bits, read as one byte; --format hex reads it as five");
    reader_emit_byte(reader, (uint8_t)value);
    return true;
}

static bool read_word(struct reader *reader, const char **next)
{
    struct hex *hex = reader->state;
    const char *start = *next, *at = start;
    struct span digits;
    if (*at == '*')
        return literal_fail_lost_repeats(reader, at);
    if (read_binary(reader, next))
        return true;
    bool is_word = literal_scan_hex(&at, &digits);
    if (*start == '\\' && (!is_word || digits.length > 2))
        return reader_fail(reader, start,
                           "this is text with escapes; put b' before it and ' after");
    if (!is_word)
        return literal_fail_not_hex(reader, at);

    bool marked = digits.length != (size_t)(at - start);
    size_t decimal_digits = 0;
    for (size_t i = 0; i < digits.length; i++)
        decimal_digits += digit_value(digits.start[i]) < 10;
    hex->has_0x |= marked && tolower((unsigned char)start[1]) == 'x' && *start == '0';
    hex->has_bare_number |= !marked && digits.length == 2 && decimal_digits == 2 && *start != '0';
    if (hex->has_0x && hex->has_bare_number)
        return reader_fail(reader, start,
                           "some numbers have 0x and some have not, so those may be "
                           "decimal; write all alike, or put { } around a C array");
    hex->has_mark |= marked;
    hex->has_long_word |= digits.length > 2;
    hex->has_letter |= decimal_digits < digits.length;
    hex->has_digit |= decimal_digits > 0;
    literal_emit_hex(reader, digits);
    *next = at;
    return true;
}

/* Reads a run of words in one step, for speed. */
static bool read_words(struct reader *reader, const char *at)
{
    const char *start = at;
    do {
        if (!read_word(reader, &at))
            return false;
        at += *at == ',';
        at += *at == ' ';
    } while (at - start < LITERAL_PIECE && digit_value(*at) < 16);
    input_move_to(reader->input, at);
    return true;
}

static bool read_some(struct reader *reader, const char *at)
{
    const struct hex *hex = reader->state;
    if (hex->line != reader->input->position.line)
        begin_line(reader, at);
    else if (at_comment(at))
        input_skip_line(reader->input);
    else if (scan_text(&at, "/*"))
        input_skip_past(reader->input, "*/");
    else if (digit_value(*at) < 10 || !skip_separator(&at))
        return read_words(reader, at);
    else
        input_move_to(reader->input, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct hex *hex = reader->state;
    if (input_ended_before(reader->input, "*/"))
        return reader_fail(reader, reader->input->text, "a /* comment is not closed");
    if (!reader->options.format && !hex->has_mark && hex->has_letter != hex->has_digit)
        reader_note(reader, "this is read as hex; --format hex confirms that, --format raw sends "
                            "it as text, and decimal numbers go in { }");
    return true;
}

const struct trace_format trace_format_hex = {
    .name = "hex",
    .state_size = sizeof(struct hex),
    .recognise = recognise,
    .read_header = read_title,
    .skips_space = true,
    .read = read_some,
    .finish = finish,
};
