/* Reads the .vfd notation. */
#include "formats/trace/vfd_reader.h"

#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "util/duration.h"

const struct directive directives[] = {
    {"reset", TRACE_ACTION, VFD_RESET, false},
    {"reset-hold", TRACE_RESET_HOLD, VFD_BYTE, false},
    {"reset-release", TRACE_RESET_RELEASE, VFD_BYTE, false},
    {"cmd", TRACE_ACTION, VFD_COMMAND, true},
    {"data", TRACE_ACTION, VFD_DATA, true},
    {"read", TRACE_ACTION, VFD_READ, false},
    {0},
};

struct notation {
    bool begun, recording;
    uint64_t whole_line; /* the last that is known to have its end */
    char quote;
    vfd_time moment;
};

static struct span scan_item(const char **at)
{
    struct span item = {*at, strcspn(*at, " \t\n,\"#")};
    *at += item.length;
    return item;
}

static const struct directive *scan_directive(const char **at)
{
    if (!scan_char(at, '!'))
        return NULL;
    struct span name = scan_item(at);
    for (const struct directive *directive = directives; directive->name; directive++)
        if (span_is(name, directive->name))
            return directive;
    return NULL;
}

/* Whether the line has something that plain hex has not. */
static bool has_notation(const char *at)
{
    struct span digits;
    if (is_setting(at))
        return true;
    for (; scan_hex_word(&at, &digits); scan_blanks(&at))
        if (digits.length < 2)
            return false;
    if (*at == '@' || *at == '+') {
        at++;
        return scan_decimal(&at, 1, &(int64_t){0}) && !at_word_end(at);
    }
    return *at == '"' || scan_directive(&at);
}

/* Prose may have a line that begins with a quote, so the first line has to fit as well. */
static bool recognise(const char *text)
{
    const char *at = text;
    if (scan_text(&at, RECORDING_MARK))
        return true;
    for (scan_blanks(&at); *at == '#' || *at == '\n'; scan_blanks(&at))
        at = next_line(at);
    struct span digits;
    return has_notation(at) || (scan_hex_word(&at, &digits) && any_line(text, has_notation));
}

static bool is_cut_off(struct reader *reader)
{
    struct notation *notation = reader->state;
    const char *at = input_text(reader->input);
    uint64_t line = input_line(reader->input);
    if (!notation->recording || notation->whole_line == line)
        return false;
    notation->whole_line = line;
    return *at && !*line_end(at) && line_end(at) - at < INPUT_LOOKAHEAD;
}

/* Returns NULL after blanks, a comment or the unfinished last line of a recording. */
static const char *next_item(struct reader *reader)
{
    const char *at = input_skip_space(reader->input);
    if (!at)
        return NULL;
    if (is_cut_off(reader))
        reader_note(reader,
                    "the recording stops in the middle of line %" PRIu64 ", which is left out",
                    input_line(reader->input));
    else if (*at != '#')
        return at;
    input_skip_line(reader->input);
    return NULL;
}

static bool read_header(struct reader *reader)
{
    struct notation *notation = reader->state;
    const char *at = input_skip_space(reader->input);
    if (at && !notation->begun) {
        notation->begun = true;
        notation->recording = scan_text(&at, RECORDING_MARK);
    }
    at = next_item(reader);
    reader->in_header = !at || is_setting(at);
    return !at || !reader->in_header || read_setting(reader);
}

static bool read_time(struct reader *reader, const char **at, enum trace_event_kind kind)
{
    struct notation *notation = reader->state;
    const char *start = (*at)++;
    struct excerpt text = span_excerpt(scan_item(at));
    for (char *p = text.text; *p; p++)
        *p = (char)(*p >= 'A' && *p <= 'Z' ? *p - 'A' + 'a' : *p);

    struct error reason;
    vfd_time time;
    if (!duration_parse(text.text, &time, &reason))
        return reader_fail(reader, start, "%s", reason.message);
    if (kind == TRACE_MOMENT && time < notation->moment)
        return reader_fail(reader, start,
                           "time runs backwards, from @%s; @ counts from the "
                           "start of the trace, and + gives a pause",
                           duration_format(notation->moment).text);
    if (kind == TRACE_MOMENT)
        notation->moment = time;
    reader_emit(reader, (struct trace_event){.kind = kind, .time = time});
    return true;
}

static bool read_directive(struct reader *reader, const char **at)
{
    const char *start = *at;
    const struct directive *directive = scan_directive(at);
    if (!directive)
        return reader_fail(reader, start,
                           "unknown directive; there are !reset, !reset-hold, "
                           "!reset-release, !cmd, !data and !read");
    struct trace_event event = {.kind = directive->kind, .action = directive->action};
    if (directive->takes_byte) {
        struct span digits;
        scan_blanks(at);
        if (!scan_hex_word(at, &digits) || digits.length != 2)
            return reader_fail(reader, start, "!%s takes one byte, as in !%s 01", directive->name,
                               directive->name);
        scan_hex_pair(&digits.start, &event.value);
    }
    reader_emit(reader, event);
    return true;
}

static bool read_bytes(struct reader *reader, const char **at)
{
    const char *start = *at;
    struct span digits;
    if (scan_hex_word(at, &digits) && digits.length > 1) {
        emit_hex(reader, digits);
        return true;
    }
    if (is_setting(start))
        return reader_fail(reader, start, "header lines must come before the first byte or time");
    if (digit_value(*start) < 16)
        return fail_not_hex(reader, start);
    struct span token;
    scan_token(at, &token);
    return reader_fail(reader, start,
                       "'%s' is not a hex byte, a \"string\", a time or a "
                       "!directive; text goes in double quotes",
                       span_excerpt(token).text);
}

static bool read_item(struct reader *reader, const char **at)
{
    struct notation *notation = reader->state;
    switch (**at) {
    case '\0':
        return true;
    case '"':
        notation->quote = *(*at)++;
        return true;
    case ',':
        return scan_char(at, ',');
    case '@':
        return read_time(reader, at, TRACE_MOMENT);
    case '+':
        return read_time(reader, at, TRACE_PAUSE);
    case '!':
        return read_directive(reader, at);
    default:
        return read_bytes(reader, at);
    }
}

static bool read_some(struct reader *reader)
{
    struct notation *notation = reader->state;
    if (notation->quote)
        return emit_string_piece(reader, &notation->quote);
    const char *at = next_item(reader);
    if (!at)
        return true;
    if (!read_item(reader, &at))
        return false;
    input_move_to(reader->input, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct notation *notation = reader->state;
    return !notation->quote || fail_open_string(reader, input_text(reader->input));
}

const struct trace_format trace_format_vfd = {
    .name = "vfd",
    .state_size = sizeof(struct notation),
    .recognise = recognise,
    .read_header = read_header,
    .read = read_some,
    .finish = finish,
};
