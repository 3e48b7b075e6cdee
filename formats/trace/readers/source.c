/* Bytes in source code: the arrays of C and its kin, and Python's bytes and lists. All else is
 * passed over. Each variable is a channel, so that the user chooses among several. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/log_prefix.h"
#include "formats/trace/readers/source_syntax.h"

struct code {
    struct excerpt identifier; /* the last */
    struct excerpt variable;   /* being assigned to, or "" */
    char previous;             /* the last punctuation; 'a' for a word and '"' for data */
    uint64_t line;             /* that it was on */
    unsigned parentheses, depth;
    bool wanted, in_tuple, in_hex;
    char quote;
    uint64_t declared, elements; /* of the array; 0 if its size is not given in figures */
    bool has_data;               /* this statement, and it was wanted */
    uint64_t owing_line;         /* whose + or write( has had no data yet, or 0 */
    bool noted_gap, noted_prose;
    struct dialogue dialogue;
};

static bool read_element(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    const char *start = *at;
    uint64_t value;
    bool negative;
    if (code->previous == '"' || !scan_element(at, &value, &negative))
        return reader_fail(reader, start,
                           "an array may hold numbers, characters and strings, with "
                           "commas between; put the value of '%s' in its place",
                           span_excerpt((struct span){start, strcspn(start, ",}\n")}).text);
    if (value > (negative ? 128U : UINT8_MAX))
        return reader_fail(reader, start, "this number does not fit in a byte");
    reader_emit_byte(reader, (uint8_t)(negative ? 0 - value : value));
    code->elements++;
    code->previous = '"';
    return true;
}

static void settle_debt(struct reader *reader)
{
    struct code *code = reader->state;
    if (code->owing_line && !code->noted_gap)
        reader_note(reader,
                    "line %" PRIu64 " sends or joins more than literals, and only those are "
                    "read; print the bytes, and give that",
                    code->owing_line);
    code->noted_gap |= code->owing_line != 0;
    code->owing_line = 0;
}

static void begin_data(struct reader *reader)
{
    struct code *code = reader->state;
    code->wanted =
        channels_accept(reader, *code->variable.text ? code->variable.text : "unnamed", true);
    bool follows_other = code->previous == '+' && code->wanted && !code->has_data;
    code->owing_line = follows_other ? code->line : 0;
    settle_debt(reader);
    code->has_data = code->wanted;
    code->elements = 0;
}

/* C's \x takes every digit that follows and Python's takes two, so more cannot be trusted. */
static bool open_string(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    bool is_bytes = scan_char(at, 'b');
    bool is_c = !is_bytes && !opens_encoded_string(*at);
    code->quote = *(*at)++;
    code->previous = '"';
    code->declared = 0;
    for (const char *p = *at; is_c && !at_line_end(p) && *p != '"'; p++)
        if (*p == '\\' && p[1] && *++p == 'x' && count_digits(p + 1, 16) > 2)
            return reader_fail(reader, p - 1,
                               "in C, \\x takes all the hex digits after it; split "
                               "the string, or put b before it if it is Python");
    return true;
}

static void close_array(struct reader *reader)
{
    struct code *code = reader->state;
    if (code->wanted && code->declared > code->elements)
        reader_note(reader,
                    "the array has room for %" PRIu64 " bytes; the %" PRIu64 " given are sent, "
                    "without the zeros that C would add",
                    code->declared, code->elements);
    code->declared = 0;
    code->previous = '"';
}

static bool read_in_array(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    char character = **at;
    if (!code->depth)
        code->in_tuple = character == '(';
    if (strchr(code->in_tuple ? "()," : "{[}],", character)) {
        code->depth += strchr("{[(", character) != NULL;
        code->depth -= strchr("}])", character) != NULL;
        code->previous = ',';
        if (!code->depth)
            close_array(reader);
        ++*at;
        return true;
    }
    if (character == '"' || opens_bytes(*at))
        return open_string(reader, at);
    if (code->wanted)
        return read_element(reader, at);
    if (!scan_character(at, &(uint64_t){0}))
        ++*at;
    return true;
}

static void end_statement(struct reader *reader)
{
    struct code *code = reader->state;
    settle_debt(reader);
    *code->variable.text = '\0';
    code->has_data = false;
    code->declared = 0;
}

static bool names_data(const struct reader *reader, const char *name)
{
    return reader->channels.found && strcmp(name, reader->channels.chosen.text) == 0;
}

/* After "data +" and "write(", whatever comes is meant for the module. */
static bool promises_data(const struct reader *reader, char character)
{
    const struct code *code = reader->state;
    bool after_word = code->previous == 'a';
    if (character == '+')
        return code->has_data || (after_word && names_data(reader, code->identifier.text));
    return character == '(' && after_word && strcmp(code->identifier.text, "write") == 0;
}

static void take_dimension(struct code *code, const char *at)
{
    uint64_t size;
    if (!scan_number(&at, 10, &size) || *at != ']' || size > UINT32_MAX)
        size = 0;
    code->declared = code->previous == ']' ? (code->declared & UINT32_MAX) * size : size;
}

static void pass_punctuation(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    char character = *(*at)++;
    if (promises_data(reader, character)) {
        settle_debt(reader);
        code->owing_line = code->line;
    }
    if (character == '=' && code->parentheses == 0)
        code->variable = code->identifier;
    if (character == ';')
        end_statement(reader);
    if (character == '[')
        take_dimension(code, *at);
    if (character == '(' || (character == ')' && code->parentheses))
        code->parentheses += character == '(' ? 1 : -1U;
    if (character == '[' || character == '"') {
        *at += strcspn(*at, character == '[' ? "]\n" : "\"\n");
        character = (char)(scan_char(at, ']') ? ']' : scan_char(at, '"') ? 'a' : character);
    }
    code->previous = character;
}

static void pass_word(struct reader *reader, struct span word)
{
    struct code *code = reader->state;
    if (span_is(word, "PROGMEM"))
        return;
    code->identifier = span_excerpt(word);
    if (code->previous == '(' && names_data(reader, code->identifier.text))
        code->owing_line = 0;
    code->previous = 'a';
}

/* A new line is a new statement, unless the last is plainly unfinished. Returns whether it is. */
static bool notice_line(struct reader *reader, char next)
{
    struct code *code = reader->state;
    uint64_t last_line = code->line;
    code->line = input_line(reader->input);
    if (code->line == last_line || code->parentheses || next == '"' ||
        (code->previous && strchr("=\\+", code->previous)) ||
        (code->previous == ']' && next == '{'))
        return false;
    end_statement(reader);
    code->previous = '\0';
    return true;
}

/* A log's "TX: b'...'". Python's prompt is no arrow. */
static bool open_logged_bytes(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    const char *p = *at;
    struct margin margin = scan_margin(&p);
    if (!margin.direction || !opens_bytes(p) || strncmp(*at, ">>>", 3) == 0)
        return false;
    code->wanted = dialogue_take(reader, &code->dialogue, &margin);
    *at = p;
    return open_string(reader, at);
}

/* Text is the same in every encoding only as far as it is ASCII. */
static bool open_encoded_string(struct reader *reader, const char **at)
{
    for (const char *p = *at + 1; *p != **at;) {
        uint8_t byte;
        if (!scan_escape(&p, &byte))
            byte = (uint8_t)*p++;
        if (byte > 0x7F)
            return reader_fail(reader, *at,
                               "the bytes of this text depend on its encoding; write "
                               "them as b'\\xF8'");
    }
    return open_string(reader, at);
}

static bool open_hex_string(struct code *code, const char **at)
{
    code->in_hex = true;
    code->quote = *(*at)++;
    code->previous = '"';
    return true;
}

static bool open_data(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    if (code->previous == 'a' && **at == '{')
        code->variable = code->identifier;
    if (code->previous == 'a' && opens_bytes(*at) && (*at)[strcspn(*at, "\\\n")] != '\\')
        reader_note_once(
            reader, &code->noted_prose,
            "is read as Python, so only what is in b'' is sent; --format raw sends all");
    begin_data(reader);
    if (scan_fromhex(at))
        return open_hex_string(code, at);
    if (opens_encoded_string(*at))
        return open_encoded_string(reader, at);
    return strchr("{[(", **at) ? read_in_array(reader, at) : open_string(reader, at);
}

static bool opens_data(const struct code *code, const char *at)
{
    bool is_owed = code->owing_line && code->previous && strchr("=(+", code->previous);
    return opens_bytes(at) || opens_string(at, code->previous) || opens_array(at, code->previous) ||
           (is_owed &&
            (opens_encoded_string(at) || (*at == '[' && isdigit((unsigned char)at[1])))) ||
           scan_fromhex(&at);
}

static bool read_outside(struct reader *reader, const char **at)
{
    const struct code *code = reader->state;
    struct span word;
    if (notice_line(reader, **at) && open_logged_bytes(reader, at))
        return true;
    if (opens_data(code, *at))
        return open_data(reader, at);
    if (code->previous == '"' && code->wanted && (**at == '*' || **at == '%'))
        return reader_fail(reader, *at, "the bytes are worked out here; print them, and give that");
    if (scan_name(at, &word))
        pass_word(reader, word);
    else
        pass_punctuation(reader, at);
    return true;
}

static bool read_hex_string(struct reader *reader)
{
    struct code *code = reader->state;
    const char *at = input_skip_space(reader->input);
    if (!at)
        return true;
    uint8_t byte;
    if (scan_char(&at, code->quote)) {
        code->in_hex = false;
        code->quote = '\0';
    } else if (!scan_hex_pair(&at, &byte)) {
        return fail_not_hex(reader, at);
    } else if (code->wanted) {
        reader_emit_byte(reader, byte);
    }
    input_move_to(reader->input, at);
    return true;
}

static bool read_string(struct reader *reader)
{
    struct code *code = reader->state;
    struct string_piece piece;
    if (!read_string_piece(reader, code->quote, &piece))
        return false;
    reader_emit_bytes(reader, piece.bytes, code->wanted ? piece.count : 0);
    if (piece.closed)
        code->quote = '\0';
    return true;
}

static bool read_some(struct reader *reader)
{
    const struct code *code = reader->state;
    if (code->quote)
        return code->in_hex ? read_hex_string(reader) : read_string(reader);
    const char *at = input_skip_space(reader->input);
    if (!at)
        return true;
    if (code->depth && code->wanted && strncmp(at, "#if", 3) == 0)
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
    if (!(code->depth ? read_in_array(reader, &at) : read_outside(reader, &at)))
        return false;
    input_move_to(reader->input, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct code *code = reader->state;
    const char *end = input_text(reader->input);
    if (input_ended_before(reader->input, "*/"))
        return reader_fail(reader, input_text(reader->input), "a /* comment is not closed");
    if (code->quote)
        return fail_open_string(reader, end);
    if (code->depth)
        return reader_fail(reader, end, "the array has no closing bracket; is the file cut short?");
    settle_debt(reader);
    return reader->channels.count || reader_fail(reader, end, "there is no array or bytes literal");
}

const struct trace_format trace_format_source = {
    .name = "source",
    .state_size = sizeof(struct code),
    .recognise = code_has_data,
    .read = read_some,
    .finish = finish,
};
