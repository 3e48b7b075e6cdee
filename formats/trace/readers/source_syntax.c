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
    return scan_text(&at, "0x") || (digits && at[digits] == ',');
}

/* Hex would have a letter or a leading zero. */
static bool is_decimal(const char *at, const char *end)
{
    for (struct span word; at < end; at++)
        if (scan_name(&at, &word) &&
            (count_digits(word.start, 10) < word.length || (word.length > 1 && *word.start == '0')))
            return false;
    return true;
}

/* Parentheses have many uses, so a tuple must be all numbers. Either it is assigned and in hex, or
 * it is decimal and nothing follows it. */
static bool opens_tuple(const char *at, char previous)
{
    const char *end = at + 1 + strspn(at + 1, "0123456789abcdefxABCDEFX, \t\n");
    if ((*end && *end != ')') || !memchr(at, ',', (size_t)(end - at)))
        return false;
    if (previous)
        return previous == '=' && strncmp(at, "(0x", 3) == 0;
    return !end[strspn(end, ") \t\n")] && is_decimal(at + 1, end);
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
    return strchr("=(+&", previous) && (*first == '#' || is_first_number(first) ||
                                        source_opens_bytes(first) || strncmp(first, "'0x", 3) == 0);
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
    const char *first = at + strspn(at, " \t\n");
    if (count_digits(first, 16) == 2 && isblank((unsigned char)first[2]) &&
        count_digits(first + 3, 16) == 2)
        return false; /* hex, whatever the text beside it looks like */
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

/* What Python prints for a list of hex() results: '0x1b'. */
static bool scan_quoted_hex(const char **at, uint64_t *value)
{
    const char *p = *at;
    if (!scan_text(&p, "'0x") || !scan_number(&p, 16, value) || !scan_char(&p, '\''))
        return false;
    *at = p;
    return true;
}

bool source_scan_element(const char **at, uint64_t *value, bool *negative)
{
    skip_cast(at);
    *negative = scan_char(at, '-');
    return source_scan_character(at, value) || scan_quoted_hex(at, value) ||
           scan_integer(at, value);
}
