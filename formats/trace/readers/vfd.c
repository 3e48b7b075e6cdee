/* Reads the .vfd notation. */
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/vfd_writer.h"
#include "util/duration.h"
#include "util/minmax.h"
#include "util/suggest.h"

/* ---- The header ---- */

enum setting { MODEL, LINK, BAUD, LEVEL, BUS, ADDRESS, FLOW, COLD, SELF_TEST, SETTING_COUNT };

static const struct {
    const char *name;
    const char *takes; /* NULL for one of the words of setting_word() */
} settings[SETTING_COUNT] = {
    [MODEL] = {"model", "a model's name, or the path of a .json model"},
    [LINK] = {"link", NULL},
    [BAUD] = {"baud", "a number, such as 38400"},
    [LEVEL] = {"level", NULL},
    [BUS] = {"bus", NULL},
    [ADDRESS] = {"address", "the I2C address in hex, such as 50"},
    [FLOW] = {"flow", NULL},
    [COLD] = {"cold", "no value"},
    [SELF_TEST] = {"self-test", "no value"},
};

/* NULL past the last. Every enum but vfd_flow keeps 0 for its default, which has no word. */
static const char *setting_word(enum setting setting, uint64_t index)
{
    if (setting == FLOW)
        return trace_flow_name((vfd_flow)index);
    if (setting == LINK)
        return vfd_link_name((vfd_link)(index + 1));
    return setting == BUS ? vfd_bus_name((vfd_bus)(index + 1))
                          : vfd_level_name((vfd_level)(index + 1));
}

static enum setting scan_setting(const char **at)
{
    enum setting setting = MODEL;
    while (setting < SETTING_COUNT && !scan_keyword(at, settings[setting].name))
        setting++;
    return setting;
}

static bool scan_choice(const char **at, enum setting setting, uint64_t *value)
{
    for (uint64_t i = 0; setting_word(setting, i); i++) {
        *value = setting == FLOW ? i : i + 1;
        if (scan_keyword(at, setting_word(setting, i)))
            return true;
    }
    return false;
}

static bool scan_model(const char **at, char model[TRACE_MODEL_SIZE])
{
    const char *p = *at;
    bool quoted = scan_char(&p, '"');
    size_t length = 0;
    for (; !strchr(quoted ? "\"\n" : " \t#\n", *p) && length < TRACE_MODEL_SIZE - 1; length++)
        model[length] = (char)(quoted ? scan_string_byte(&p) : (uint8_t)*p++);
    model[length] = '\0';
    *at = p;
    return *model && (!quoted || scan_char(at, '"'));
}

static bool scan_value(const char **at, enum setting setting, struct trace_header *header)
{
    uint64_t value = 0;
    if (!settings[setting].takes && !scan_choice(at, setting, &value))
        return false;
    if (setting == BAUD && (!scan_number(at, 10, &value) || value == 0 || value > UINT32_MAX))
        return false;
    if (setting == ADDRESS && (!scan_number(at, 16, &value) || value == 0 || value > 0x7F))
        return false;
    if (setting == ADDRESS)
        header->address = (uint32_t)value;
    else if (setting == BAUD)
        header->baud = (uint32_t)value;
    else if (setting == LINK)
        header->link = (vfd_link)value;
    else if (setting == LEVEL)
        header->level = (vfd_level)value;
    else if (setting == BUS)
        header->bus = (vfd_bus)value;
    else if (setting == FLOW)
        header->flow = (vfd_flow)value;
    header->cold |= setting == COLD;
    header->self_test |= setting == SELF_TEST;
    return setting != MODEL || scan_model(at, header->model);
}

static bool is_setting(const char *at)
{
    return scan_setting(&at) != SETTING_COUNT;
}

/* Prose may begin with "Bus" or "Level" too, and is not refused for that. */
static bool is_valid_setting(const char *at)
{
    enum setting setting = scan_setting(&at);
    scan_blanks(&at);
    if (setting == SETTING_COUNT || (setting == ADDRESS && count_digits(at, 16) != 2) ||
        !scan_value(&at, setting, &(struct trace_header){0}))
        return false;
    scan_blanks(&at);
    return at_line_end(at) || *at == '#';
}

static bool fail_setting(struct reader *reader, enum setting setting, const char *at)
{
    const char *takes = settings[setting].takes, *words[16] = {0};
    char choices[256];
    for (size_t i = 0; !takes && i + 1 < COUNT(words); i++)
        words[i] = setting_word(setting, i);
    return reader_fail(reader, at, "'%s' takes %s, on a line of its own", settings[setting].name,
                       takes ? takes : suggest_choices(words, choices, sizeof choices));
}

static bool read_setting(struct reader *reader)
{
    const char *at = reader->input->text;
    enum setting setting = scan_setting(&at);
    scan_blanks(&at);
    const char *value = at;
    bool valid = scan_value(&at, setting, &reader->header);
    scan_blanks(&at);
    if (!valid || !(at_line_end(at) || *at == '#'))
        return fail_setting(reader, setting, value);
    input_skip_line(reader->input);
    return true;
}

/* ---- The body ---- */

struct vfd_state {
    bool begun, recording;
    uint64_t whole_line; /* the last one that was checked for a line end */
    char quote;
    vfd_time moment;
    struct string_piece diagnostic;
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
    for (const struct directive *directive = vfd_writer_directives; directive->name; directive++)
        if (span_is(name, directive->name))
            return directive;
    return NULL;
}

/* As a phone or a word processor makes of a straight one. */
static bool is_curly_quote(const char *at)
{
    return scan_text(&at, "“") || scan_text(&at, "”") || scan_text(&at, "„");
}

/* Whether the line has something that plain hex has not. */
static bool has_notation(const char *at)
{
    struct span digits;
    if (is_valid_setting(at))
        return true;
    for (; literal_scan_hex(&at, &digits); scan_blanks(&at))
        if (digits.length < 2)
            return false;
    if (*at == '@' || *at == '+') {
        at++;
        return scan_decimal(&at, 1, &(int64_t){0}) && !at_word_end(at);
    }
    return *at == '"' || is_curly_quote(at) || scan_directive(&at);
}

static bool begins_with_byte(const char *at)
{
    return scan_hex_pair(&at, &(uint8_t){0}) && (isblank((unsigned char)*at) || at_line_end(at));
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
    if (is_setting(at)) /* perhaps with a wrong value */
        return islower((unsigned char)*at) || scan_finds_line(at, has_notation) ||
               scan_finds_line(at, begins_with_byte);
    return has_notation(at) ||
           (literal_scan_hex(&at, &digits) && scan_finds_line(text, has_notation));
}

static bool has_foreign_word(const char *at)
{
    for (struct span item, digits; at += strspn(at, " \t,"), !is_among(*at, "\"#!\n") && *at;) {
        item = scan_item(&at);
        if (!is_among(*item.start, "@+") &&
            !(literal_scan_hex(&item.start, &digits) && item.start == at && digits.length > 1))
            return true;
    }
    return false;
}

/* A log's lines may begin with +42ms too. A typing error would not be in most of them. */
static size_t claim(const char *text)
{
    size_t pauses = 0, foreign = 0;
    if (!recognise(text))
        return 0;
    for (const char *line = text; *line; line = next_line(line)) {
        scan_blanks(&line);
        pauses += *line == '+';
        foreign += *line == '+' && has_foreign_word(line);
    }
    return foreign > 1 && 2 * foreign > pauses ? 1 : strlen(text);
}

static bool is_cut_off(struct reader *reader)
{
    struct vfd_state *state = reader->state;
    const char *at = reader->input->text;
    uint64_t line = reader->input->position.line;
    if (!state->recording || state->whole_line == line)
        return false;
    state->whole_line = line;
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
                    reader->input->position.line);
    else if (*at != '#')
        return at;
    input_skip_line(reader->input);
    return NULL;
}

static bool read_header(struct reader *reader)
{
    struct vfd_state *state = reader->state;
    const char *at = input_skip_space(reader->input);
    if (at && !state->begun) {
        state->begun = true;
        state->recording = scan_text(&at, RECORDING_MARK);
    }
    at = next_item(reader);
    reader->in_header = !at || is_setting(at);
    return !at || !reader->in_header || read_setting(reader);
}

static bool read_time(struct reader *reader, const char **at, enum trace_event_kind kind)
{
    struct vfd_state *state = reader->state;
    const char *start = (*at)++;
    struct excerpt text = span_excerpt(scan_item(at));
    for (char *p = text.text; *p; p++)
        *p = (char)(*p >= 'A' && *p <= 'Z' ? *p - 'A' + 'a' : *p);

    struct error reason;
    vfd_time time;
    if (!duration_parse(text.text, &time, &reason))
        return reader_fail(reader, start, "%s", reason.message);
    if (kind == TRACE_MOMENT && time < state->moment)
        return reader_fail(reader, start,
                           "time runs backwards, from @%s; @ counts from the "
                           "start of the trace, and + gives a pause",
                           duration_format(state->moment).text);
    if (kind == TRACE_MOMENT)
        state->moment = time;
    reader_emit(reader, (struct trace_event){.kind = kind, .time = time});
    return true;
}

static bool is_diagnostic(const struct string_piece *text)
{
    size_t code = 0;
    while (code < text->count &&
           is_among(text->bytes[code], "abcdefghijklmnopqrstuvwxyz0123456789-"))
        code++;
    return text->closed && code && code < sizeof((vfd_diagnostic){0}).code &&
           code + 2 <= text->count && memcmp(text->bytes + code, ": ", 2) == 0;
}

static bool read_diagnostic(struct reader *reader, const char **at,
                            const struct directive *directive)
{
    struct string_piece *text = &((struct vfd_state *)reader->state)->diagnostic;
    scan_blanks(at);
    bool is_quoted = scan_char(at, '"');
    if (is_quoted && !literal_read_string(reader, *at, '"', text))
        return false;
    *at = is_quoted ? reader->input->text : *at;
    if (!is_quoted || !is_diagnostic(text))
        return reader_fail(reader, *at,
                           "!%s takes a code and a message, as in \"framing-error: no stop bit\"",
                           directive->name);
    reader_emit(reader, (struct trace_event){
                            .kind = directive->kind, .bytes = text->bytes, .count = text->count});
    return true;
}

static bool read_directive(struct reader *reader, const char **at)
{
    const char *start = *at;
    const struct directive *directive = scan_directive(at);
    if (!directive)
        return reader_fail(reader, start,
                           "unknown directive; there are !reset, !reset-hold, "
                           "!reset-release, !power-cycle, !cmd, !data, !read and !status");
    if (trace_event_has_bytes(directive->kind))
        return read_diagnostic(reader, at, directive);
    struct trace_event event = {.kind = directive->kind, .action = directive->action};
    if (directive->takes_byte) {
        struct span digits;
        scan_blanks(at);
        if (!literal_scan_hex(at, &digits) || digits.length != 2)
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
    if (literal_scan_hex(at, &digits) && digits.length > 1) {
        literal_emit_hex(reader, digits);
        return true;
    }
    if (is_setting(start))
        return reader_fail(reader, start, "header lines must come before the first byte or time");
    if (is_curly_quote(start))
        return reader_fail(reader, start,
                           "this quote is curly; text goes in straight ones, \"like this\"");
    if (digit_value(*start) < 10 || (digit_value(*start) < 16 && strcspn(start, " \t\n,\"#") <= 2))
        return literal_fail_not_hex(reader, start);
    struct span token;
    scan_token(at, &token);
    return reader_fail(reader, start,
                       "'%s' is not a hex byte, a \"string\", a time or a "
                       "!directive; text goes in double quotes",
                       span_excerpt(token).text);
}

static bool read_item(struct reader *reader, const char **at)
{
    struct vfd_state *state = reader->state;
    switch (**at) {
    case '\0':
        return true;
    case '"':
        state->quote = *(*at)++;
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

static bool read_some(struct reader *reader, const char *at)
{
    struct vfd_state *state = reader->state;
    if (state->quote)
        return literal_emit_string(reader, at, &state->quote, true);
    at = next_item(reader);
    if (!at)
        return true;
    if (!read_item(reader, &at))
        return false;
    input_move_to(reader->input, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct vfd_state *state = reader->state;
    return !state->quote || literal_fail_open_string(reader, reader->input->text);
}

const struct trace_format trace_format_vfd = {
    .name = "vfd",
    .state_size = sizeof(struct vfd_state),
    .claim = claim,
    .read_header = read_header,
    .read = read_some,
    .finish = finish,
};
