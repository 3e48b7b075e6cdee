#include "formats/trace/readers/source_syntax.h"

#include <ctype.h>
#include <string.h>

#include "util/minmax.h"

bool source_opens_bytes(const char *at)
{
    return tolower((unsigned char)at[0]) == 'b' && (at[1] == '\'' || at[1] == '"');
}

static bool is_first_number(const char *at)
{
    size_t digits = count_digits(at, 10);
    return scan_text(&at, "0x") || (digits && is_among(at[digits], ",]"));
}

/* Parentheses have many uses, so a tuple must be assigned, in hex, and all numbers. */
static bool opens_tuple(const char *at, char previous)
{
    const char *end = at + 1 + strspn(at + 1, "0123456789abcdefxABCDEFX, \t\n");
    return previous == '=' && strncmp(at, "(0x", 3) == 0 && (!*end || *end == ')') &&
           memchr(at, ',', (size_t)(end - at));
}

bool source_opens_array(const char *at, char previous)
{
    if (*at == '(')
        return opens_tuple(at, previous);
    if (*at != '[' && *at != '{')
        return false;
    const char *first = at + 1 + strspn(at + 1, " \t\n{[");
    if (*at == '{' && previous == 'a')
        return is_first_number(first);
    if (*at == '{')
        return strchr("=](>", previous) && (*first != '"' || previous == '=');
    return strchr("=(+&", previous) &&
           (*first == '#' || is_first_number(first) || source_opens_bytes(first));
}

bool source_opens_string(const char *at, char previous)
{
    return *at == '"' && (previous == '=' || previous == '"');
}

bool source_opens_encoded_string(const char *at)
{
    char quote = *at;
    if (quote != '"' && quote != '\'')
        return false;
    for (at++; !at_line_end(at) && *at != quote; at++)
        at += *at == '\\' && !at_line_end(at + 1);
    if (!scan_char(&at, quote) || !scan_text(&at, ".encode("))
        return false;
    struct span encoding = {at, strcspn(at, ")\n")};
    return !span_has(encoding, "16") && !span_has(encoding, "32");
}

bool source_scan_fromhex(const char **at)
{
    const char *p = *at;
    if (!scan_text(&p, "fromhex(") || (*p != '"' && *p != '\''))
        return false;
    *at = p;
    return true;
}

bool source_has_data(const char *at)
{
    char previous = '\0';
    for (struct span word; *at;) {
        if (source_opens_bytes(at) || source_opens_array(at, previous) ||
            source_scan_fromhex(&at) || (source_opens_string(at, previous) && at[1] == '\\'))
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

static bool opens_sketch(const char *line)
{
    return scan_text(&line, "void setup(") || scan_text(&line, "void loop(");
}

static bool opens_program(const char *line)
{
    struct span all = span_rest_of_line(line);
    bool is_import = strncmp(line, "import ", 7) == 0 ||
                     (strncmp(line, "from ", 5) == 0 && span_has(all, " import "));
    return (is_import && strchr(line, '(')) || scan_text(&line, "#!/") || opens_sketch(line) ||
           scan_text(&line, "int main(");
}

/* A sketch's arrays are its traffic only if it writes them, and prints nothing besides. Another
 * program's may be if it writes anything, and a script's if they are spelt as bytes are. */
bool source_must_run(const char *text)
{
    bool writes = strcasestr(text, "write"), writes_more = strstr(text, ".print");
    for (const char *at = text; (at = strstr(at, "write("));)
        writes_more |= is_among(*(at += strlen("write(")), "0123456789\"'");
    if (!source_has_data(text))
        return true;
    if (scan_finds_line(text, opens_sketch))
        return !writes || writes_more;
    return !writes && scan_finds_line(text, opens_program) &&
           (strstr(text, " main(") || !(strstr(text, "0x") || strstr(text, "\\x") ||
                                        strstr(text, "byte") || strstr(text, "b'")));
}

/* A declaration, an assignment, a call or bytes alone; but not a label and its value, as in a log.
 */
static bool is_statement(const char *at)
{
    if (strncmp(at, ">>> ", 4) == 0 && isalpha((unsigned char)at[4]) && !source_opens_bytes(at + 4))
        at += 4; /* Python's prompt */
    struct span line = span_rest_of_line(at), name;
    if (source_opens_bytes(at) && count_digits(at + 2, 16) + 3 == line.length)
        return false; /* perhaps from hexlify() */
    if (!line.length || is_among(*at, "*}") || (*at == '/' && is_among(at[1], "/*")) ||
        (*at == '#' && !isdigit((unsigned char)at[1])) || source_opens_bytes(at + (*at == '[')))
        return true;
    if (*at == '{')
        return at[1] != '"';
    if (!isalpha((unsigned char)*at) && *at != '_')
        return false;
    const char *end = at + strcspn(at, "=({:\n");
    bool is_declared = *end != '\n' && (*end != ':' || end[1] == ':') &&
                       (span_has(line, ";") || span_has(line, "] =") ||
                        is_among(line.start[line.length - 1], "{=,:["));
    while (scan_name(&at, &name) && scan_char(&at, '.'))
        continue;
    return is_declared || *at == '(' || is_among(at[strspn(at, " +")], "=");
}

size_t source_claim(const char *text)
{
    size_t length = 0;
    long depth = 0;
    if (scan_finds_line(text, opens_program))
        return strlen(text);
    for (const char *line = source_has_data(text) ? text : ""; *line; line = next_line(line)) {
        const char *at = line;
        scan_blanks(&at);
        if (depth <= 0 && !is_statement(at))
            continue;
        length += (size_t)(next_line(line) - line);
        for (depth = depth > 0 ? depth : 0; !at_line_end(at) && !is_among(*at, "#/"); at++)
            depth += at[1] == '\'' ? *at == '(' : is_among(*at, "{[(") - is_among(*at, "}])");
    }
    return length;
}

bool source_scan_character(const char **at, uint64_t *value)
{
    const char *p = *at;
    if (!scan_char(&p, '\'') || at_line_end(p))
        return false;
    *value = scan_string_byte(&p);
    if (!scan_char(&p, '\''))
        return false;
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

bool source_scan_element(const char **at, uint64_t *value, bool *negative)
{
    skip_cast(at);
    *negative = scan_char(at, '-');
    return source_scan_character(at, value) || scan_integer(at, value);
}
