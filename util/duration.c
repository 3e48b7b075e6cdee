#include "util/duration.h"

#include <string.h>

#include "util/minmax.h"

#define DIGITS "0123456789"

static const struct unit {
    const char *name;
    uint64_t length;
} units[] = {
    {"ns", 1},
    {"us", DURATION_US},
    {"\u00B5s", DURATION_US},
    {"\u03BCs", DURATION_US},
    {"ms", DURATION_MS},
    {"s", DURATION_SECOND},
    {"min", 60 * DURATION_SECOND},
    {"h", 3600 * DURATION_SECOND},
};

static const struct unit *unit_named(const char *name)
{
    for (size_t i = 0; i < COUNT(units); i++)
        if (strcmp(units[i].name, name) == 0)
            return &units[i];
    return NULL;
}

/* A value above the limit is clamped to just above it, so that nothing overflows. */
static uint64_t whole_part(const char *digits, size_t count, uint64_t unit)
{
    uint64_t time = 0;
    for (size_t i = 0; i < count; i++) {
        if (time > DURATION_LIMIT / 10)
            return DURATION_LIMIT + 1;
        time = time * 10 + (uint64_t)(digits[i] - '0') * unit;
    }
    return time;
}

/* Horner's rule from the last digit, in half nanoseconds so that the end can be rounded. */
static uint64_t fractional_part(const char *digits, size_t count, uint64_t unit)
{
    uint64_t halves = 0;
    while (count--)
        halves = (halves + (uint64_t)(digits[count] - '0') * unit * 2) / 10;
    return (halves + 1) / 2;
}

bool duration_parse(const char *text, uint64_t *time, struct error *error)
{
    size_t whole_digits = strspn(text, DIGITS);
    const char *fraction = text + whole_digits + (text[whole_digits] == '.');
    size_t fraction_digits = strspn(fraction, DIGITS);
    if (whole_digits + fraction_digits == 0)
        return error_set(error, "a time is a number and its unit, such as 1.5s, 20ms or 300us");

    const struct unit *unit = unit_named(fraction + fraction_digits);
    if (!unit)
        return error_set(error, "a time must end in its unit: ns, us, ms, s, min or h, as in 1.5s");

    uint64_t sum = whole_part(text, whole_digits, unit->length) +
                   fractional_part(fraction, fraction_digits, unit->length);
    if (sum > DURATION_LIMIT)
        return error_set(error, "that is past the limit of emulated time, 250 years");
    *time = sum;
    return true;
}

static struct duration_text decimal(uint64_t whole, uint64_t fraction, int places, const char *unit)
{
    while (places > 0 && fraction % 10 == 0) {
        fraction /= 10;
        places--;
    }
    char text[2 * sizeof(struct duration_text)] = "", *end = text + sizeof(struct duration_text);
    char *start = end;
    memcpy(end, unit, strlen(unit) + 1);
    for (; places > 0; places--, fraction /= 10)
        *--start = (char)('0' + fraction % 10);
    if (start < end)
        *--start = '.';
    struct duration_text result;
    memcpy(result.text, digits_before(start, whole), sizeof result.text);
    return result;
}

struct duration_text duration_format(uint64_t time)
{
    static const struct unit steps[] = {
        {"us", DURATION_US}, {"ms", DURATION_MS}, {"s", DURATION_SECOND}};
    if (time < DURATION_US)
        return decimal(time, 0, 0, time ? "ns" : "s");

    for (const struct unit *unit = steps;; unit++) {
        uint64_t step = unit->length / 1000;
        uint64_t thousandths = time / step + (time % step * 2 >= step);
        if (thousandths < 1000000 || unit->length == DURATION_SECOND)
            return decimal(thousandths / 1000, thousandths % 1000, 3, unit->name);
    }
}

struct duration_text duration_format_exact(uint64_t time)
{
    return decimal(time / DURATION_SECOND, time % DURATION_SECOND, 9, "s");
}
