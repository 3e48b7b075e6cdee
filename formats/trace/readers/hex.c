/* Bytes as people type or paste them and as monitors log them: in hex or in decimal, with any
 * punctuation between. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/hex_line.h"
#include "formats/trace/readers/log_prefix.h"
#include "util/minmax.h"

enum { MAX_TITLE_LINES = 8, FEWEST_WORDS_UNDER_A_TITLE = 4, FEWEST_DECIMALS = 3 };

struct hex {
    bool begun;
    int titles;
    uint64_t line; /* the last whose prefix has been read */
    struct timestamps timestamps;
    bool has_0x, has_bare_number; /* a mixture may be C, where a bare 10 is decimal */
    bool has_mark, has_letter, has_digit, has_long_word;
    struct direction_filter filter;
    bool unwanted;        /* the last line with a direction went the other way */
    bool under_heading;   /* and it had no bytes of its own */
    unsigned offset_base; /* 0 unless each line begins with an offset that has no colon */
    uint64_t next_offset;
    bool noted_wide, noted_stamp, noted_offset, noted_binary, noted_reply;
};

/* ---- Telling what the text is ---- */

/* A line of hex with a typing error in it must not pass for a title. */
static bool is_title(struct tally tally)
{
    return tally.opens_with_prose || tally.other > tally.hex + 2 * tally.hundreds;
}

static bool recognise(const char *text)
{
    struct tally all = {0};
    if (strncmp(text, "\\x", 2) == 0 && count_digits(text + 2, 16) >= 2)
        return true;
    if (hex_find_offset_base(text))
        return true;
    size_t titles = 0;
    for (; *text; text = next_line(text)) {
        struct tally line = hex_tally_line(text);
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

/* ESC @, US ( or US $ and a column. In hex these would be 'd, 1@ or 16 and a control code. */
static bool opens_with_decimal_command(const char *at)
{
    uint64_t values[4] = {0, 0, 0, UINT8_MAX};
    scan_blanks(&at);
    log_prefix_scan(&at);
    for (size_t i = 0; i < COUNT(values); i++) {
        at += strspn(at, " \t\n,;[(");
        scan_number(&at, 10, &values[i]);
    }
    return (values[0] == 27 && values[1] == 64) ||
           (values[0] == 31 && (values[1] == 40 || (values[1] == 36 && values[3] <= 1)));
}

/* No byte in hex has three digits. */
static bool recognise_decimal(const char *text)
{
    size_t words = 0, decimal = 0, hundreds = 0, titles = 0;
    bool has_command = opens_with_decimal_command(text);
    if (hex_find_offset_base(text))
        return false;
    for (; *text; text = next_line(text)) {
        struct tally line = hex_tally_line(text);
        if (!words && is_title(line)) {
            titles++;
            continue;
        }
        words += line.hex + line.other;
        decimal += line.decimal;
        hundreds += line.hundreds;
    }
    if (has_command && decimal == words)
        return true;
    return hundreds && decimal >= FEWEST_DECIMALS + (titles > 0) && 5 * decimal >= 4 * words &&
           titles <= MAX_TITLE_LINES;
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
           at_line_end(line + length) && hex_tally_line(below).hex > 1 &&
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
    if (at && !(*at && hex_at_comment(at))) {
        if (reader->format == &trace_format_hex)
            hex->offset_base = hex_find_offset_base(at);
        if (hex->offset_base && !hex_has_wide_first_word(at) && reader->options.format)
            hex->offset_base = 0;
        if (hex->offset_base)
            reader_note(reader, "each line is taken to begin with an offset, which is not sent");
        if (hex->offset_base || (!is_title(hex_tally_line(at)) && !is_clock_title(at)))
            return true;
        reader_note(reader, "line %" PRIu64 " is taken for a title", reader->input->position.line);
        hex->titles++;
    }
    if (at)
        input_skip_line(reader->input);
    reader->in_header = hex->titles < MAX_TITLE_LINES;
    return true;
}

/* ---- Reading ---- */

static bool read_offset(struct reader *reader, const char **at)
{
    struct hex *hex = reader->state;
    const char *start = *at;
    uint64_t offset;
    if (!hex_scan_offset(at, hex->offset_base, &offset) ||
        (offset && hex->next_offset && offset != hex->next_offset))
        return reader_fail(reader, start,
                           "the lines above begin with offsets, and this does not follow from "
                           "them, so bytes are missing or doubled; make the dump again");
    hex->next_offset = offset + hex_tally_words(*at, 0).bytes;
    return true;
}

static bool fail_logged_as_text(struct reader *reader, const char *at)
{
    return reader_fail(reader, at,
                       "the bytes are logged as text, which leaves some out; set the monitor "
                       "to show hex, and capture again");
}

static bool check_length(struct reader *reader, const char *at, uint64_t length)
{
    struct tally tally = hex_tally_words(at, 0);
    if (tally.other || tally.longest > 2)
        return fail_logged_as_text(reader, at);
    return tally.bytes == length || tally.hex == LITERAL_PIECE ||
           reader_fail(reader, at,
                       "the log shows %zu of the %" PRIu64 " bytes written; set the monitor to "
                       "show hex, raise its limit (Max Output Bytes in Portmon), and capture again",
                       tally.bytes, length);
}

/* Emits the whole line if it is a row with text beside it. Otherwise its words come next. */
static void begin_bytes(struct reader *reader, const char *at, bool is_logged)
{
    struct hex *hex = reader->state;
    struct dump_row row;
    input_move_to(reader->input, at);
    bool has_bits = is_logged && !reader->options.format && count_digits(at, 2) == 8 &&
                    dump_row_scan(&(const char *){at}, CELL_BINARY, &row) &&
                    8 * row.count == 2 * hex_tally_words(at, 0).bytes;
    if (has_bits)
        reader_note_once(reader, &hex->noted_binary,
                         "is read as binary; --format hex reads it as hex");
    if (has_bits || (reader->format == &trace_format_hex && hex_scan_row(at, &row))) {
        hex->has_mark = true;
        reader_emit_bytes(reader, row.bytes, row.count);
        input_skip_line(reader->input);
    } else if (!reader->options.format &&
               (*at == '0' || count_digits(at, 10) == count_digits(at, 16)) &&
               hex_has_wide_first_word(at)) {
        reader_note_once(reader, &hex->noted_wide,
                         "begins with a longer word, which is sent; if it is an offset, put a "
                         "colon after it");
    }
}

static bool begin_line(struct reader *reader, const char *at)
{
    struct hex *hex = reader->state;
    hex->line = reader->input->position.line;
    if (hex_at_comment(at))
        return true;
    if (hex->offset_base && !read_offset(reader, &at))
        return false;
    struct log_prefix prefix = log_prefix_scan(&at);
    if (prefix.is_event) {
        input_skip_line(reader->input);
        return true;
    }
    if (prefix.direction)
        hex->under_heading = prefix.is_heading;
    if (prefix.could_be_hex)
        reader_note_once(reader, &hex->noted_stamp,
                         "begins with a date or a time, which is not sent");
    if (hex_scan_line_number(&at))
        reader_note_once(reader, &hex->noted_offset,
                         "begins with a number and a colon, taken for an offset and not sent");
    if (prefix.direction)
        hex->unwanted = !log_prefix_accept(reader, &hex->filter, &prefix);
    else if (hex->unwanted && !hex->under_heading)
        reader_note_once(reader, &hex->noted_reply,
                         "has no direction, so it is left out like the last");
    if (hex->unwanted) {
        input_skip_line(reader->input);
        return true;
    }
    if (prefix.has_length && !check_length(reader, at, prefix.length))
        return false;
    if (prefix.has_time && prefix.direction && strncmp(at, "<FF>", 4) == 0 && at[4] != '<')
        return fail_logged_as_text(reader, at); /* Docklight's name for a form feed */
    hex->has_mark |= prefix.has_length;
    if (prefix.has_time)
        timestamps_wall_clock(reader, &hex->timestamps, prefix.time);
    begin_bytes(reader, at, prefix.has_time && prefix.direction);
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

/* Java prints its bytes with a sign. */
static bool read_decimal(struct reader *reader, const char *start)
{
    const char *at = start;
    uint64_t value;
    bool negative = scan_char(&at, '-');
    if (!scan_number(&at, 10, &value) || !at_word_end(at) || *at == '.' ||
        value > (negative ? 128U : UINT8_MAX))
        return reader_fail(reader, start,
                           "this is not a byte in decimal, from 0 to 255; if the numbers are hex, "
                           "give --format hex");
    reader_emit_byte(reader, (uint8_t)(negative ? 0 - value : value));
    input_move_to(reader->input, at + (*at == '-'));
    return true;
}

static bool read_some(struct reader *reader, const char *at)
{
    const struct hex *hex = reader->state;
    bool is_decimal = reader->format == &trace_format_decimal;
    if (hex->line != reader->input->position.line)
        return begin_line(reader, at);
    if (hex_at_comment(at))
        input_skip_line(reader->input);
    else if (scan_text(&at, "/*"))
        input_skip_past(reader->input, "*/");
    else if (digit_value(at[is_decimal && *at == '-']) < 10 || !hex_skip_separator(&at))
        return is_decimal ? read_decimal(reader, at) : read_words(reader, at);
    else
        input_move_to(reader->input, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct hex *hex = reader->state;
    if (input_ended_before(reader->input, "*/"))
        return reader_fail(reader, reader->input->text, "a /* comment is not closed");
    if (!reader->options.format && reader->format == &trace_format_decimal)
        reader_note(reader, "this is read as decimal bytes; --format decimal confirms that, and "
                            "--format raw sends it as text");
    if (!reader->options.format && !hex->has_mark && hex->has_letter != hex->has_digit)
        reader_note(reader, "this is read as hex; --format hex confirms that, --format raw sends "
                            "it as text, and --format decimal reads it as decimal");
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

const struct trace_format trace_format_decimal = {
    .name = "decimal",
    .state_size = sizeof(struct hex),
    .recognise = recognise_decimal,
    .read_header = read_title,
    .skips_space = true,
    .read = read_some,
    .finish = finish,
};
