#include "formats/trace/tokenizer.h"

#include <strings.h>
#include <time.h>

#include "util/utf8.h"

struct span span_between(const char *start, const char *end)
{
    return (struct span){start, (size_t)(end - start)};
}

struct span span_trim(struct span span)
{
    const char *start = span.start;
    const char *end = start + span.length;
    if (start < end)
        scan_blanks(&start);
    while (end > start && isblank((unsigned char)end[-1]))
        end--;
    return span_between(start < end ? start : end, end);
}

struct span span_rest_of_line(const char *at)
{
    return span_trim(span_between(at, line_end(at)));
}

bool span_is(struct span span, const char *text)
{
    return strlen(text) == span.length && strncasecmp(span.start, text, span.length) == 0;
}

bool span_is_among(struct span span, const char *const *texts)
{
    while (*texts && !span_is(span, *texts))
        texts++;
    return *texts;
}

bool span_is_listed(struct span span, const char *words)
{
    for (const char *at = words; span.length && *at; at++)
        if ((*at | 0x20) == (*span.start | 0x20) && (at == words || at[-1] == ' ') &&
            strncasecmp(at, span.start, span.length) == 0 &&
            (!at[span.length] || at[span.length] == ' '))
            return true;
    return false;
}

bool span_has(struct span span, const char *text)
{
    size_t length = strlen(text);
    for (size_t i = 0; i + length <= span.length; i++)
        if (strncasecmp(span.start + i, text, length) == 0)
            return true;
    return false;
}

struct excerpt span_excerpt(struct span span)
{
    struct excerpt excerpt;
    utf8_printable(span.start, span.length, excerpt.text, sizeof excerpt.text);
    return excerpt;
}

bool scan_finds_line(const char *text, bool (*test)(const char *line))
{
    for (; *text; text = next_line(text)) {
        scan_blanks(&text);
        if (test(text))
            return true;
    }
    return false;
}

static size_t blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\f')
        return 1;
    return at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

bool scan_blank(const char **at)
{
    size_t length = blank_length(*at);
    *at += length;
    return length > 0;
}

bool scan_blanks(const char **at)
{
    const char *start = *at;
    while (scan_blank(at))
        continue;
    return *at != start;
}

static int lower_case(char character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool scan_char(const char **at, char character)
{
    if (lower_case(**at) != lower_case(character))
        return false;
    ++*at;
    return true;
}

bool scan_text(const char **at, const char *text)
{
    const char *p = *at;
    for (; *text; text++)
        if (!scan_char(&p, *text))
            return false;
    *at = p;
    return true;
}

bool scan_keyword(const char **at, const char *word)
{
    const char *p = *at;
    if (!scan_text(&p, word) || !at_word_end(p))
        return false;
    *at = p;
    return true;
}

bool scan_token(const char **at, struct span *token)
{
    const char *start = *at;
    while (!at_line_end(*at) && !blank_length(*at))
        ++*at;
    *token = span_between(start, *at);
    return token->length > 0;
}

bool scan_name(const char **at, struct span *name)
{
    const char *start = *at;
    while (!at_word_end(*at))
        ++*at;
    *name = span_between(start, *at);
    return name->length > 0;
}

static uint64_t append_digit(uint64_t value, unsigned base, unsigned digit)
{
    uint64_t result;
    if (__builtin_mul_overflow(value, base, &result) ||
        __builtin_add_overflow(result, digit, &result))
        return UINT64_MAX;
    return result;
}

static bool scan_digits(const char **at, unsigned base, size_t most, uint64_t *value)
{
    size_t count = 0;
    uint64_t sum = 0;
    for (unsigned digit; count < most && (digit = digit_value((*at)[count])) < base; count++)
        sum = append_digit(sum, base, digit);
    *at += count;
    *value = sum;
    return count > 0;
}

bool scan_number(const char **at, unsigned base, uint64_t *value)
{
    return scan_digits(at, base, SIZE_MAX, value);
}

uint64_t span_number(struct span digits, unsigned base)
{
    uint64_t value = UINT64_MAX;
    if (count_digits(digits.start, base) == digits.length)
        scan_number(&digits.start, base, &value);
    return value;
}

bool scan_hex_pair(const char **at, uint8_t *byte)
{
    if (digit_value((*at)[0]) >= 16 || digit_value((*at)[1]) >= 16)
        return false;
    *byte = (uint8_t)(digit_value((*at)[0]) << 4 | digit_value((*at)[1]));
    *at += 2;
    return true;
}

bool scan_escape(const char **at, uint8_t *byte)
{
    static const char letters[] = "abefnrtv\\'\"?";
    static const char meanings[] = "\a\b\033\f\n\r\t\v\\'\"?";
    const char *p = *at;
    if (!scan_char(&p, '\\') || !*p)
        return false;

    uint64_t value;
    const char *letter = strchr(letters, lower_case(*p));
    if (letter) {
        value = (uint8_t)meanings[letter - letters];
        p++;
    } else if (!(scan_char(&p, 'x') ? scan_digits(&p, 16, 2, &value)
                                    : scan_digits(&p, 8, 3, &value))) {
        return false;
    }
    if (value > UINT8_MAX)
        return false;
    *byte = (uint8_t)value;
    *at = p;
    return true;
}

uint8_t scan_string_byte(const char **at)
{
    uint8_t byte;
    return scan_escape(at, &byte) ? byte : (uint8_t) * (*at)++;
}

static bool scan_sign(const char **at)
{
    return !scan_char(at, '+') && scan_char(at, '-');
}

static int scan_exponent(const char **at)
{
    const char *p = *at;
    uint64_t size;
    if (!scan_char(&p, 'e'))
        return 0;
    bool negative = scan_sign(&p);
    if (!scan_digits(&p, 10, 3, &size))
        return 0;
    *at = p;
    return negative ? -(int)size : (int)size;
}

bool scan_decimal(const char **at, vfd_time unit, int64_t *time)
{
    const char *p = *at;
    bool negative = scan_sign(&p);
    const char *digits = p;
    size_t whole = count_digits(p, 10);
    size_t fraction = p[whole] == '.' || p[whole] == ',' ? count_digits(p + whole + 1, 10) : 0;
    if (whole + fraction == 0)
        return false;
    p += whole + (fraction ? 1 + fraction : 0);

    /* The unit and the exponent only move the point, so the result is exact. */
    long point = (long)whole + scan_exponent(&p);
    for (; unit >= 10; unit /= 10)
        point++;
    uint64_t sum = 0;
    for (long i = 0; i <= point; i++) {
        size_t index = (size_t)i;
        unsigned digit =
            index < whole + fraction ? digit_value(digits[index + (index >= whole)]) : 0;
        sum = i < point ? append_digit(sum, 10, digit) : append_digit(sum, 1, digit >= 5);
    }
    *time = (sum > INT64_MAX ? INT64_MAX : (int64_t)sum) * (negative ? -1 : 1);
    *at = p;
    return true;
}

bool scan_clock(const char **at, int64_t *time)
{
    const char *p = *at;
    uint64_t hours, minutes;
    int64_t seconds;
    if (!scan_digits(&p, 10, 2, &hours) || !scan_char(&p, ':') ||
        !scan_digits(&p, 10, 2, &minutes) || !scan_char(&p, ':') || count_digits(p, 10) != 2 ||
        !scan_decimal(&p, VFD_SECOND, &seconds) || seconds > 61 * (int64_t)VFD_SECOND)
        return false;
    *time = (int64_t)((hours * 60 + minutes) * 60 * VFD_SECOND) + seconds;
    *at = p;
    return true;
}

static bool scan_date_part(const char **at, uint64_t *part)
{
    return (scan_char(at, '-') || scan_char(at, '/')) && scan_digits(at, 10, 2, part);
}

bool scan_date(const char **at, int64_t *time)
{
    const char *p = *at;
    uint64_t year, month, day;
    if (!scan_digits(&p, 10, 4, &year) || !scan_date_part(&p, &month) ||
        !scan_date_part(&p, &day) || year < 1900 || year > 2200)
        return false;
    struct tm date = {.tm_year = (int)year - 1900, .tm_mon = (int)month - 1, .tm_mday = (int)day};
    *time = timegm(&date) * (int64_t)VFD_SECOND;
    *at = p;
    return true;
}
