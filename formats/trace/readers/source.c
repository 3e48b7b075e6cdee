/* Bytes in source code: the arrays of C and C++, and Python's bytes and lists. All else is
 * skipped. Each variable is a channel, so that the user chooses among several. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/log/prefix.h"
#include "formats/trace/log/run.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/source_syntax.h"
#include "util/minmax.h"

struct source {
    struct excerpt identifier; /* the last one seen */
    struct excerpt variable;   /* being assigned to, or "" */
    char previous;             /* the last punctuation; 'a' for a word and '"' for data */
    uint64_t line;             /* of that last item */
    unsigned parentheses, depth;
    bool wanted, in_tuple, in_hex;
    char quote;
    uint64_t declared, elements; /* of the array; 0 if its size is not a literal */
    bool has_data;               /* this statement has had data that was wanted */
    uint64_t pending_line;       /* of a + or write( that has had no data yet, or 0 */
    bool noted_gap, noted_prose, noted_flow;
};

static bool read_element(struct reader *reader, const char **at)
{
    struct source *source = reader->state;
    const char *start = *at;
    uint64_t value;
    bool negative;
    if (source->previous == '"' || !source_scan_element(at, &value, &negative))
        return reader_fail(reader, start,
                           "an array may hold numbers, characters and strings, with "
                           "commas between; put the value of '%s' in its place",
                           span_excerpt((struct span){start, strcspn(start, ",}\n")}).text);
    if (value > (negative ? 128U : UINT8_MAX))
        return reader_fail(reader, start, "this number does not fit in a byte");
    reader_emit_byte(reader, (uint8_t)(negative ? 0 - value : value));
    source->elements++;
    source->previous = '"';
    return true;
}

static void note_if_pending(struct reader *reader)
{
    struct source *source = reader->state;
    if (source->pending_line && !source->noted_gap)
        reader_note(reader,
                    "line %" PRIu64 " sends or joins more than literals, and only those are "
                    "read; print the bytes, and give that",
                    source->pending_line);
    source->noted_gap |= source->pending_line != 0;
    source->pending_line = 0;
}

static void begin_data(struct reader *reader)
{
    struct source *source = reader->state;
    source->wanted =
        channels_accept(reader, *source->variable.text ? source->variable.text : "unnamed", true);
    bool follows_other = source->previous == '+' && source->wanted && !source->has_data;
    source->pending_line = follows_other ? source->line : 0;
    note_if_pending(reader);
    source->has_data = source->wanted;
    source->elements = 0;
}

/* C's \x takes every digit that follows and Python's takes two, so more cannot be trusted. */
static bool open_string(struct reader *reader, const char **at)
{
    struct source *source = reader->state;
    bool is_bytes = scan_char(at, 'b');
    bool is_c = !is_bytes && !source_opens_encoded_string(*at);
    source->quote = *(*at)++;
    source->previous = '"';
    source->declared = 0;
    for (const char *p = *at; is_c && !at_line_end(p) && *p != '"'; p++)
        if (*p == '\\' && p[1] && *++p == 'x' && count_digits(p + 1, 16) > 2)
            return reader_fail(reader, p - 1,
                               "in C, \\x takes all the hex digits after it; split "
                               "the string, or put b before it if it is Python");
    return true;
}

static void close_array(struct reader *reader)
{
    struct source *source = reader->state;
    if (source->wanted && source->declared > source->elements)
        reader_note(reader,
                    "the array has room for %" PRIu64 " bytes; the %" PRIu64 " given are sent, "
                    "without the zeros that C would add",
                    source->declared, source->elements);
    source->declared = 0;
    source->previous = '"';
}

static bool read_in_array(struct reader *reader, const char **at)
{
    struct source *source = reader->state;
    char character = **at;
    if (!source->depth)
        source->in_tuple = character == '(';
    if (strchr(source->in_tuple ? "()," : "{[}],", character)) {
        source->depth += strchr("{[(", character) != NULL;
        source->depth -= strchr("}])", character) != NULL;
        source->previous = ',';
        if (!source->depth)
            close_array(reader);
        ++*at;
        return true;
    }
    if (character == '"' || source_opens_bytes(*at))
        return open_string(reader, at);
    if (source->wanted)
        return read_element(reader, at);
    if (!source_scan_character(at, &(uint64_t){0}))
        ++*at;
    return true;
}

static void end_statement(struct reader *reader)
{
    struct source *source = reader->state;
    note_if_pending(reader);
    *source->variable.text = '\0';
    source->has_data = false;
    source->declared = 0;
}

static bool names_data(const struct reader *reader, const char *name)
{
    return reader->channels.found && strcmp(name, reader->channels.chosen.text) == 0;
}

/* After "data +" and "write(", whatever comes is meant for the module. */
static bool expects_data(const struct reader *reader, char character)
{
    const struct source *source = reader->state;
    bool after_word = source->previous == 'a';
    if (character == '+')
        return source->has_data || (after_word && names_data(reader, source->identifier.text));
    return character == '(' && after_word && strcmp(source->identifier.text, "write") == 0;
}

static void take_dimension(struct source *source, const char *at)
{
    uint64_t size;
    if (!scan_number(&at, 10, &size) || *at != ']' || size > UINT32_MAX)
        size = 0;
    source->declared = source->previous == ']' ? (source->declared & UINT32_MAX) * size : size;
}

static void skip_punctuation(struct reader *reader, const char **at)
{
    struct source *source = reader->state;
    char character = *(*at)++;
    if (expects_data(reader, character)) {
        note_if_pending(reader);
        source->pending_line = source->line;
    }
    if (character == '=' && source->parentheses == 0)
        source->variable = source->identifier;
    if (character == ';')
        end_statement(reader);
    if (character == '[')
        take_dimension(source, *at);
    if (character == '(' || (character == ')' && source->parentheses))
        source->parentheses += character == '(' ? 1 : -1U;
    if (character == '[' || character == '"') {
        *at += strcspn(*at, character == '[' ? "]\n" : "\"\n");
        character = (char)(scan_char(at, ']') ? ']' : scan_char(at, '"') ? 'a' : character);
    }
    source->previous = character;
}

static void skip_word(struct reader *reader, struct span word)
{
    struct source *source = reader->state;
    if (span_is(word, "PROGMEM"))
        return;
    struct span rest = span_rest_of_line(word.start);
    if (!source->previous &&
        span_is_among(word, (const char *const[]){"for", "while", "if", NULL}) &&
        rest.start[rest.length - 1] == ':' && !span_has(rest, "__main__"))
        reader_note_once(reader, &source->noted_flow,
                         "has a loop or a branch, but each literal is sent once; `python3 -m "
                         "vfdemu` runs the script");
    source->identifier = span_excerpt(word);
    if (source->previous == '(' && names_data(reader, source->identifier.text))
        source->pending_line = 0;
    source->previous = 'a';
}

/* A new line begins a new statement, unless the last is plainly unfinished. */
static void follow_statements(struct reader *reader, char next)
{
    struct source *source = reader->state;
    uint64_t last_line = source->line;
    source->line = reader->input->position.line;
    if (source->line == last_line || source->parentheses || next == '"' ||
        is_among(source->previous, "=\\+") || (source->previous == ']' && next == '{'))
        return;
    end_statement(reader);
    source->previous = '\0';
}

/* Text is the same in every encoding only as far as it is ASCII. */
static bool open_encoded_string(struct reader *reader, const char **at)
{
    for (const char *p = *at + 1; *p != **at;)
        if (scan_string_byte(&p) > 0x7F)
            return reader_fail(reader, *at,
                               "the bytes of this text depend on its encoding; write "
                               "them as b'\\xF8'");
    return open_string(reader, at);
}

static bool open_data(struct reader *reader, const char **at)
{
    struct source *source = reader->state;
    if (source->previous == 'a' && **at == '{')
        source->variable = source->identifier;
    if (source->previous == 'a' && source_opens_bytes(*at) && (*at)[strcspn(*at, "\\\n")] != '\\')
        reader_note_once(
            reader, &source->noted_prose,
            "is read as Python, so only what is in b'' is sent; --format raw sends all");
    begin_data(reader);
    source->in_hex = source_scan_fromhex(at);
    if (source->in_hex) {
        source->quote = *(*at)++;
        source->previous = '"';
        return true;
    }
    if (source_opens_encoded_string(*at))
        return open_encoded_string(reader, at);
    return strchr("{[(", **at) ? read_in_array(reader, at) : open_string(reader, at);
}

static bool opens_data(const struct source *source, const char *at)
{
    bool is_expected = source->pending_line && is_among(source->previous, "=(+");
    return source_opens_bytes(at) || source_opens_string(at, source->previous) ||
           source_opens_array(at, source->previous) ||
           (is_expected &&
            (source_opens_encoded_string(at) || (*at == '[' && isdigit((unsigned char)at[1])))) ||
           source_scan_fromhex(&at);
}

static bool read_outside(struct reader *reader, const char **at)
{
    const struct source *source = reader->state;
    struct span word;
    follow_statements(reader, **at);
    if (opens_data(source, *at))
        return open_data(reader, at);
    if (source->previous == '"' && source->wanted && (**at == '*' || **at == '%'))
        return reader_fail(reader, *at, "the bytes are worked out here; print them, and give that");
    if (scan_name(at, &word))
        skip_word(reader, word);
    else
        skip_punctuation(reader, at);
    return true;
}

static bool read_hex_string(struct reader *reader)
{
    struct source *source = reader->state;
    const char *at = input_skip_space(reader->input);
    if (!at)
        return true;
    uint8_t byte;
    if (scan_char(&at, source->quote)) {
        source->in_hex = false;
        source->quote = '\0';
    } else if (!scan_hex_pair(&at, &byte)) {
        return literal_fail_not_hex(reader, at);
    } else if (source->wanted) {
        reader_emit_byte(reader, byte);
    }
    input_move_to(reader->input, at);
    return true;
}

static bool read_some(struct reader *reader, const char *at)
{
    struct source *source = reader->state;
    if (source->quote)
        return source->in_hex ? read_hex_string(reader)
                              : literal_emit_string(reader, at, &source->quote, source->wanted);
    at = input_skip_space(reader->input);
    if (!at)
        return true;
    if (source->depth && source->wanted && strncmp(at, "#if", 3) == 0)
        return reader_fail(reader, at, "what the array holds depends on the preprocessor; run cpp");
    if (!*at || *at == '#' || scan_text(&at, "//")) {
        input_skip_line(reader->input);
        return true;
    }
    if (scan_text(&at, "/*")) {
        input_move_to(reader->input, at);
        input_skip_past(reader->input, "*/");
        return true;
    }
    if (!(source->depth ? read_in_array(reader, &at) : read_outside(reader, &at)))
        return false;
    input_move_to(reader->input, at);
    return true;
}

/* TX: b'A' or <- bytearray(b'A'); but not write(b'A'), tx = b'A' or Python's prompt. */
static bool logs_bytes(const char *line)
{
    struct prefix prefix = prefix_begin(line);
    while (!source_opens_bytes(prefix.at) && strncmp(prefix.at, "bytearray(b", 11) != 0)
        if (!prefix_advance(&prefix))
            return false;
    return prefix.label.direction && line + strcspn(line, "=(\"'") > prefix.at &&
           !at_comment(line) && !scan_text(&line, ">>>");
}

/* --format source also takes what Python prints: TX: b'A', (27, 64) and ['0x1b']. */
static bool read_header(struct reader *reader)
{
    const char *text = reader->input->text;
    if (scan_finds_line(text, logs_bytes) && 4 * source_claim(text) < 3 * strlen(text))
        return reader_hand_over(reader, &trace_format_escaped);
    bool is_list = strstr(text, "['0x"), is_tuple = *text == '(' || strstr(text, "\n(");
    if (reader->options.format && (is_list || is_tuple) && !source_has_data(text))
        return reader_hand_over(reader, is_list ? &trace_format_hex : &trace_format_decimal);
    return reader->options.format || !source_must_run(text) ||
           error_set(
               reader->error,
               "%s: this is a program, whose bytes are known only by running it: an "
               "Arduino's with `vfdemu sketch`, a Python script with `python3 -m vfdemu`, and "
               "another with `vfdemu run -- PROGRAM`\n--format source reads its arrays alone.",
               reader->name);
}

static bool finish(struct reader *reader)
{
    const struct source *source = reader->state;
    const char *end = reader->input->text;
    if (input_ended_before(reader->input, "*/"))
        return reader_fail(reader, reader->input->text, "a /* comment is not closed");
    if (source->quote)
        return literal_fail_open_string(reader, end);
    if (source->depth)
        return reader_fail(reader, end, "the array has no closing bracket; is the file cut short?");
    note_if_pending(reader);
    return reader->channels.count || reader_fail(reader, end, "there is no array or bytes literal");
}

const struct trace_format trace_format_source = {
    .name = "source",
    .state_size = sizeof(struct source),
    .claim = source_claim,
    .read_header = read_header,
    .read = read_some,
    .finish = finish,
};
