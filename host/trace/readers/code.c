/* Bytes in source code: the arrays of C and its kin, and Python's bytes and lists. All else is
 * passed over. Each variable is a channel, so that the user chooses among several. */
#include <ctype.h>
#include <string.h>

#include "host/trace/channels.h"
#include "host/trace/formats.h"
#include "host/trace/literals.h"
#include "support/numbers.h"

struct code {
    struct excerpt identifier; /* the last */
    struct excerpt variable;   /* being assigned to, or "" */
    char previous;             /* the last punctuation; 'a' for a word and '"' for data */
    uint64_t line;             /* that it was on */
    unsigned parentheses, depth;
    bool wanted;
    char quote;
};

static bool opens_bytes(const char *at)
{
    return tolower((unsigned char)at[0]) == 'b' && (at[1] == '\'' || at[1] == '"');
}

static bool opens_array(const char *at, char previous)
{
    if (*at == '[' ? !strchr("=(", previous) : *at != '{' || !strchr("=](>", previous))
        return false;
    const char *first = at + 1 + strspn(at + 1, " \t\n{[");
    if (*at == '{')
        return *first != '"' || previous == '=';
    struct span word;
    if (*first == '#' || scan_text(&first, "0x"))
        return true;
    return scan_name(&first, &word) && count_digits(word.start, 10) == word.length && *first == ',';
}

static bool opens_string(const char *at, char previous)
{
    return *at == '"' && (previous == '=' || previous == '"');
}

static bool recognise(const char *at)
{
    const char *first = at + strspn(at, " \t\n");
    if (count_digits(first, 16) == 2 && isblank((unsigned char)first[2]) &&
        count_digits(first + 3, 16) == 2)
        return false; /* hex, whatever the text beside it looks like */
    char previous = '\0';
    for (struct span word; *at;) {
        if (opens_bytes(at) || opens_array(at, previous) ||
            (opens_string(at, previous) && at[1] == '\\'))
            return true;
        if (*at == '#' || (at[0] == '/' && at[1] == '/')) {
            at = line_end(at);
        } else if (scan_text(&at, "/*")) {
            at = strstr(at, "*/") ? strstr(at, "*/") + 2 : "";
        } else if (scan_name(&at, &word)) {
            previous = 'a';
        } else if (*at == '\n') {
            previous = (char)(previous == 'a' ? '\0' : previous);
            at++;
        } else if (!scan_blanks(&at)) {
            previous = *at++;
        }
    }
    return false;
}

static bool scan_character(const char **at, uint64_t *value)
{
    const char *p = *at;
    uint8_t byte;
    if (!scan_char(&p, '\'') || at_line_end(p))
        return false;
    if (!scan_escape(&p, &byte))
        byte = (uint8_t)*p++;
    if (!scan_char(&p, '\''))
        return false;
    *value = byte;
    *at = p;
    return true;
}

static bool scan_integer(const char **at, uint64_t *value)
{
    static const struct {
        const char *prefix;
        unsigned base;
    } notations[] = {{"0x", 16}, {"0b", 2}, {"0o", 8}, {"B", 2}, {"0", 8}, {"", 10}};
    for (size_t i = 0; i < COUNT(notations); i++) {
        const char *p = *at;
        if (!scan_text(&p, notations[i].prefix) || !scan_number(&p, notations[i].base, value))
            continue;
        *at = p + strspn(p, "uUlL");
        return at_word_end(*at);
    }
    return false;
}

static void skip_cast(const char **at)
{
    size_t length = **at == '(' ? strcspn(*at, "),\n") : 0;
    if (length && (*at)[length] == ')' && isalpha((unsigned char)(*at)[1]))
        *at += length + 1;
    scan_blanks(at);
}

static bool read_element(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    const char *start = *at;
    uint64_t value;
    skip_cast(at);
    bool negative = scan_char(at, '-');
    if (code->previous == '"' || !(scan_character(at, &value) || scan_integer(at, &value)))
        return reader_fail(reader, start,
                           "an array may hold numbers, characters and strings, with "
                           "commas between; put the value of '%s' in its place",
                           span_excerpt((struct span){start, strcspn(start, ",}\n")}).text);
    if (value > (negative ? 128U : UINT8_MAX))
        return reader_fail(reader, start, "this number does not fit in a byte");
    emit_byte(reader, (uint8_t)(negative ? 0 - value : value));
    code->previous = '"';
    return true;
}

static void begin_data(struct reader *reader)
{
    struct code *code = reader->state;
    code->wanted =
        channel_take(reader, *code->variable.text ? code->variable.text : "unnamed", true);
}

/* C's \x takes every digit that follows and Python's takes two, so more cannot be trusted. */
static bool open_string(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    bool is_bytes = scan_char(at, 'b');
    code->quote = *(*at)++;
    code->previous = '"';
    for (const char *p = *at; !is_bytes && !at_line_end(p) && *p != '"'; p++)
        if (*p == '\\' && p[1] && *++p == 'x' && count_digits(p + 1, 16) > 2)
            return reader_fail(reader, p - 1,
                               "in C, \\x takes all the hex digits after it; split "
                               "the string, or put b before it if it is Python");
    return true;
}

static bool read_in_array(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    char character = **at;
    if (strchr("{[}],", character)) {
        code->depth += (character == '{' || character == '[');
        code->depth -= (character == '}' || character == ']');
        code->previous = (char)(code->depth ? ',' : '"');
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

static void pass_punctuation(struct code *code, const char **at)
{
    char character = *(*at)++;
    if (character == '=' && code->parentheses == 0)
        code->variable = code->identifier;
    if (character == ';')
        *code->variable.text = '\0';
    if (character == '(' || (character == ')' && code->parentheses))
        code->parentheses += character == '(' ? 1 : -1U;
    if (character == '[' || character == '"') {
        *at += strcspn(*at, character == '[' ? "]\n" : "\"\n");
        character = (char)(scan_char(at, ']') ? ']' : scan_char(at, '"') ? 'a' : character);
    }
    code->previous = character;
}

/* A new line is a new statement, unless the last is plainly unfinished. */
static void notice_line(struct code *code, uint64_t line, char next)
{
    if (line != code->line && !code->parentheses && !strchr("=\\+", code->previous) &&
        next != '"' && !(code->previous == ']' && next == '{')) {
        *code->variable.text = '\0';
        code->previous = '\0';
    }
    code->line = line;
}

static bool read_outside(struct reader *reader, const char **at)
{
    struct code *code = reader->state;
    struct span word;
    notice_line(code, source_line(reader->source), **at);
    if (opens_bytes(*at) || opens_string(*at, code->previous)) {
        begin_data(reader);
        return open_string(reader, at);
    }
    if (opens_array(*at, code->previous)) {
        begin_data(reader);
        return read_in_array(reader, at);
    }
    if (code->previous == '"' && code->wanted && (**at == '*' || **at == '%'))
        return reader_fail(reader, *at, "the bytes are worked out here; print them, and give that");
    if (!scan_name(at, &word)) {
        pass_punctuation(code, at);
    } else if (!span_is(word, "PROGMEM")) {
        code->identifier = span_excerpt(word);
        code->previous = 'a';
    }
    return true;
}

static bool read_string(struct reader *reader)
{
    struct code *code = reader->state;
    struct string_piece piece;
    if (!read_string_piece(reader, code->quote, &piece))
        return false;
    emit_bytes(reader, piece.bytes, code->wanted ? piece.count : 0);
    if (piece.closed)
        code->quote = '\0';
    return true;
}

static bool read_some(struct reader *reader)
{
    const struct code *code = reader->state;
    if (code->quote)
        return read_string(reader);
    const char *at = source_skip_space(reader->source);
    if (code->depth && code->wanted && strncmp(at, "#if", 3) == 0)
        return reader_fail(reader, at, "what the array holds depends on the preprocessor; run cpp");
    if (!*at || *at == '#' || scan_text(&at, "//")) {
        source_skip_line(reader->source);
        return true;
    }
    if (scan_text(&at, "/*")) {
        source_move_to(reader->source, at);
        return source_skip_past(reader->source, "*/") ||
               reader_fail(reader, source_text(reader->source), "a /* comment is not closed");
    }
    if (!(code->depth ? read_in_array(reader, &at) : read_outside(reader, &at)))
        return false;
    source_move_to(reader->source, at);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct code *code = reader->state;
    const char *end = source_text(reader->source);
    if (code->quote)
        return fail_open_string(reader, end);
    if (code->depth)
        return reader_fail(reader, end, "the array has no closing bracket; is the file cut short?");
    return reader->channels->count ||
           reader_fail(reader, end, "there is no array or bytes literal");
}

const struct trace_format code_format = {
    .name = "source",
    .state_size = sizeof(struct code),
    .recognise = recognise,
    .read = read_some,
    .finish = finish,
};
