#include "formats/trace/log/run.h"

#include "util/minmax.h"

bool scan_space(const char **at)
{
    const char *start = *at;
    for (scan_blanks(at); **at == '\033' && (*at)[1] == '['; scan_blanks(at)) {
        *at += 2 + strspn(*at + 2, "0123456789;?");
        *at += !at_line_end(*at);
    }
    return *at != start;
}

bool at_comment(const char *at)
{
    return *at == '#' || (*at == '/' && (at[1] == '/' || at[1] == '*'));
}

/* ---- Cells ---- */

static bool scan_binary(const char **at, struct run *run)
{
    const char *p = *at;
    uint64_t value;
    bool is_marked = scan_text(&p, "0b");
    if (count_digits(p, 2) != 8 || !scan_number(&p, 2, &value) || !at_word_end(p))
        return false;
    run->bytes[run->count++] = (uint8_t)value;
    run->features |= HAS_PAIR | (is_marked ? HAS_MARK : 0);
    *at = p;
    return true;
}

/* Java's bytes have a sign, and Docklight's three digits. */
static bool scan_decimal_byte(const char **at, struct run *run)
{
    const char *p = *at;
    uint64_t value;
    bool negative = scan_char(&p, '-');
    size_t digits = count_digits(p, 10);
    if (digits > 3 || (digits == 2 && *p == '0') || !scan_number(&p, 10, &value) ||
        value > (negative ? 128U : UINT8_MAX) || !at_word_end(p) ||
        (*p == '.' && digit_value(p[1]) < 10))
        return false;
    run->bytes[run->count++] = (uint8_t)(negative ? 0 - value : value);
    run->features |= HAS_PAIR;
    *at = p;
    return true;
}

static unsigned features_of(struct span digits, bool is_marked)
{
    char high = digits.start[0], low = digits.start[digits.length - 1];
    bool is_long = digits.length > 2, is_byte = digits.length == 2;
    bool has_letter = is_long ? count_digits(digits.start, 10) < digits.length &&
                                    strcspn(digits.start, "0123456789") < digits.length
                              : (digit_value(high) < 10) != (digit_value(low) < 10);
    return (is_long   ? HAS_GROUP
            : is_byte ? HAS_PAIR
                      : HAS_DIGIT) |
           (is_byte && high == '0' ? HAS_ZERO : 0) | (has_letter ? HAS_LETTER : 0) |
           (is_marked ? HAS_MARK : 0);
}

static bool scan_hex(const char **at, struct run *run, unsigned known)
{
    const char *p = *at;
    struct span digits;
    if (!literal_scan_hex(&p, &digits) || (**at == '\\' && digits.length != 2))
        return false;
    unsigned features = features_of(digits, digits.length != (size_t)(p - *at));
    bool is_among_pairs = known & (HAS_PAIR | HAS_DIGIT) && !(known & HAS_GROUP);
    if (digits.length == 8 && strspn(digits.start, "fF") >= 6 && digit_value(digits.start[6]) > 7) {
        features = HAS_SIGN;
        digits = is_among_pairs ? (struct span){digits.start + 6, 2} : digits;
    } else if (digits.length == 10 && count_digits(*at + 2, 2) == 8 && strncmp(*at, "0b", 2) == 0) {
        run->features |= features = HAS_SIGN;
        if (is_among_pairs)
            return scan_binary(at, run);
    }
    /* Beside 0x1B, a bare 10 may be decimal. */
    if (run->features & HAS_MARK && !(features & HAS_SURE_BASE))
        return false;
    if (digits.length == 1)
        run->bytes[run->count++] = (uint8_t)digit_value(*digits.start);
    for (size_t i = 0; i < digits.length / 2; i++)
        scan_hex_pair(&digits.start, &run->bytes[run->count++]);
    run->features |= features;
    *at = p;
    return true;
}

static bool scan_cell(const char **at, struct run *run, unsigned known)
{
    const char *unit = *at + count_digits(*at, 10);
    if (*unit == ' ' && (unit[1] | 0x20) == 'b' && scan_text(&unit, " byte"))
        return false;
    return run->spelling == SPELLING_HEX      ? scan_hex(at, run, known)
           : run->spelling == SPELLING_BINARY ? scan_binary(at, run)
                                              : scan_decimal_byte(at, run);
}

char scan_separator(const char **at, enum spelling spelling)
{
    bool closed = is_among(**at, "])>}'\""), is_round = **at == ')';
    *at += closed;
    char separator = scan_space(at) ? ' ' : '+';
    bool is_sign = spelling == SPELLING_DECIMAL && separator == ' ';
    if (!isalnum((unsigned char)**at) && is_among(**at, is_sign            ? ",;:|"
                                                        : separator == ' ' ? ",;:|-"
                                                                           : ",;:|-.")) {
        separator = *(*at)++;
        scan_space(at);
    }
    if (closed && !is_among(**at, is_round ? "(" : "[<{'\""))
        return '\0';
    *at += closed;
    return (char)(closed ? ']' : separator);
}

/* ---- What follows ---- */

/* What a column of text has for a byte that is no character: a dot, <CR>, \x1b, ^[ or a symbol. */
static bool scan_stand_in(const char **at, uint8_t byte)
{
    const char *start = *at;
    uint8_t escaped = byte;
    size_t name = is_among(**at, "<[") ? strspn(*at + 1, "ABCDEFGHIKLMNOPQRSTUVXY1234") : 0;
    if (name >= 2 && isalpha((unsigned char)start[1]) && is_among(start[1 + name], ">]"))
        *at += name + 2;
    else if (**at == '^' && !at_line_end(*at + 1))
        *at += 2;
    else if (**at & 0x80)
        for (++*at; (**at & 0xC0) == 0x80;)
            ++*at;
    else if (!scan_escape(at, &escaped))
        *at += is_among(**at, ".?_");
    return *at > start && escaped == byte;
}

static const char *skip_closing(const char *at)
{
    while (scan_space(&at) || is_among(*at, "])>}'\",;.|-<*"))
        at += is_among(*at, "])>}'\",;.|-<*");
    return at;
}

/* Blanks are left out of the comparison, as editors trim and squeeze them. */
static bool is_text_of(const struct run *run, const char *text)
{
    const char *start = text;
    for (size_t i = 0; i < run->count; i++) {
        uint8_t byte = run->bytes[i];
        scan_space(&text);
        text += *text == '\\' && text[1] == (char)byte && is_among(byte, "'\"");
        if (isprint(byte) ? byte != ' ' && *text++ != (char)byte
                          : !scan_stand_in(&text, byte) && !(i && is_among(byte, "\r\n")))
            return false;
    }
    return !at_line_end(start) && at_line_end(skip_closing(text));
}

/* The column may open with a few marks, such as | or // ", which could be its characters too. */
static bool precedes_own_text(const struct run *run, const char *at)
{
    at += strspn(at, "])>}'\",;");
    if (!scan_space(&at) && *at != '|')
        return false;
    for (int marks = 0; marks < 4 && !is_text_of(run, at); marks++) {
        if (marks == 3 || *at == '.' || !ispunct((unsigned char)*at++))
            return false;
        scan_space(&at);
    }
    return true;
}

/* What comes in the place of a cell must be a word, and no slip for hex, as OO is for 00. */
static enum ending ending_at(const struct run *run, const char *at)
{
    const char *next = skip_closing(at);
    if (precedes_own_text(run, at))
        return ENDS_IN_ITS_TEXT;
    if (at_line_end(next) || at_comment(next))
        return ENDS_CLEANLY;
    if (next == at + 1 && is_among(*at, "]>"))
        return ENDS_BADLY; /* <1B>Text */
    if (!isalnum((unsigned char)*next) || strcspn(at, "])>}'\"\n") < (size_t)(next - at))
        return *next == '\\' ? ENDS_BADLY : ENDS_IN_WORDS;
    next += count_digits(next, 10);
    scan_space(&next);
    size_t slips = strspn(next, "0123456789abcdefABCDEFoOlIxX");
    bool is_word =
        isalpha((unsigned char)*next) && !at_word_end(next + slips) && !at_word_end(next + 1);
    return is_word ? ENDS_IN_WORDS : ENDS_BADLY;
}

/* ---- Runs ---- */

static bool scan_string(struct run *run, const char *at)
{
    if (!run->quote) {
        run->features |= scan_char(&at, 'b') ? HAS_MARK : 0;
        if (!is_among(*at, "'\""))
            return false;
        run->quote = *at++;
    }
    for (; *at != run->quote && at - run->start < RUN_PIECE; run->count++) {
        run->features |= *at == '\\' ? HAS_MARK : 0;
        run->end = at;
        if (*at != '\\' && !at_line_end(at) && *at != INPUT_NUL)
            run->bytes[run->count] = (uint8_t)*at++;
        else if (!scan_escape(&at, &run->bytes[run->count]))
            return true;
    }
    bool is_closed = scan_char(&at, run->quote);
    run->ending = is_closed ? ending_at(run, at) : ENDS_LATER;
    run->end = at;
    return true;
}

bool run_scan(struct run *run, const char *at, unsigned known)
{
    run->features = 0;
    run->count = 0;
    run->separator = '\0';
    run->is_uneven = false;
    run->start = run->end = at;
    run->ending = ENDS_BADLY;
    if (run->spelling == SPELLING_STRING)
        return scan_string(run, at);
    char separator = '\0';
    while ((separator != '.' || !run->separator || run->separator == '.') &&
           scan_cell(&at, run, known)) {
        run->is_uneven |= run->separator && separator != run->separator;
        if (!run->separator)
            run->separator = separator;
        run->end = at;
        if (!(separator = scan_separator(&at, run->spelling)))
            break;
        /* Text such as "de ad" could pass for more cells. */
        bool is_set_apart = at - run->end > 1 || *run->end == '\t' || known & HAS_TEXT;
        if (is_set_apart && precedes_own_text(run, run->end))
            break;
        if (at - run->start >= RUN_PIECE && !at_line_end(at)) {
            run->end = at;
            run->ending = ENDS_LATER;
            return true;
        }
    }
    if (run->count)
        run->ending = ending_at(run, run->end);
    run->features |= run->ending == ENDS_IN_ITS_TEXT ? HAS_TEXT : 0;
    return run->count > 0;
}
