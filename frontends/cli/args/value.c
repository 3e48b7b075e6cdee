#include "frontends/cli/args/value.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/duration.h"
#include "util/suggest.h"

_Static_assert(sizeof(enum view_kind) == sizeof(uint32_t) && sizeof(int) == sizeof(uint32_t),
               "enums and numbers are stored as 32 bits");

/* Each reader says only why it refuses; value_store() adds the flag and the text. */
typedef bool reader(const struct flag *flag, const char *text, void *field, struct error *why);

static bool read_switch(const struct flag *flag, const char *text, void *field, struct error *why)
{
    (void)flag, (void)text, (void)why;
    *(bool *)field = true;
    return true;
}

static int find_word(const struct flag *flag, const char *text, struct error *why)
{
    char choices[256];
    int place = suggest_find(flag->words, text);
    if (place < 0)
        error_set(why, "choose %s", suggest_choices(flag->words, choices, sizeof choices));
    return place;
}

static bool read_text(const struct flag *flag, const char *text, void *field, struct error *why)
{
    int place = flag->words ? find_word(flag, text, why) : 0;
    if (place < 0)
        return false;
    *(const char **)field = flag->words ? flag->words[place] : text;
    return true;
}

static bool read_list(const struct flag *flag, const char *text, void *field, struct error *why)
{
    struct option_list *list = field;
    if (list->count == OPTION_MAX_REPEATS)
        return error_set(why, "it can be given at most %d times", OPTION_MAX_REPEATS);
    return read_text(flag, text, &list->items[list->count++], why);
}

static bool store_32(void *field, uint32_t value)
{
    memcpy(field, &value, sizeof value);
    return true;
}

static bool read_enum(const struct flag *flag, const char *text, void *field, struct error *why)
{
    int place = find_word(flag, text, why);
    return place >= 0 && store_32(field, flag->least + (uint32_t)place);
}

/* A decimal number and perhaps its multiplier, as instruments write them; NAN for anything else. */
static double number_in(const char *text)
{
    static const char *const endings[] = {"", "Hz", "k", "kHz", "M", "MHz", "G", "GHz", NULL};
    char *end;
    double number = strtod(text, &end);
    int ending = suggest_find(endings, end);
    if (end == text || ending < 0 || strspn(text, "0123456789.e") < (size_t)(end - text))
        return NAN;
    for (; ending >= 2; ending -= 2)
        number *= 1000;
    return number;
}

static bool read_number(const struct flag *flag, const char *text, void *field, struct error *why)
{
    double number = number_in(text), whole = round(number);
    if (whole >= flag->least && whole <= flag->most && fabs(number - whole) < 1e-6)
        return store_32(field, (uint32_t)whole);
    return error_set(why, "give a whole number from %" PRIu32 " to %" PRIu32, flag->least,
                     flag->most);
}

static bool read_time(const struct flag *flag, const char *text, void *field, struct error *why)
{
    vfd_time *time = field;
    if (strcmp(text, "0") == 0) /* the one time that needs no unit */
        text = "0s";
    if (!duration_parse(text, time, why))
        return false;
    return *time >= flag->least ||
           error_set(why, "give at least %s", duration_format(flag->least).text);
}

static bool read_factor(const struct flag *flag, const char *text, void *field, struct error *why)
{
    double factor = *(double *)field = number_in(text), least = 1.0 / flag->most;
    return (factor >= least && factor <= flag->most) ||
           error_set(why, "give a number from %f to %" PRIu32, least, flag->most);
}

bool value_store(const struct flag *flag, const char *text, struct options *options,
                 struct error *error)
{
    static reader *const readers[] = {
        [FLAG_SWITCH] = read_switch, [FLAG_TEXT] = read_text,     [FLAG_LIST] = read_list,
        [FLAG_ENUM] = read_enum,     [FLAG_NUMBER] = read_number, [FLAG_TIME] = read_time,
        [FLAG_FACTOR] = read_factor,
    };
    struct error why;
    if (readers[flag->kind](flag, text, (char *)options + flag->field, &why))
        return true;
    return error_set(error, "--%s %.200s: %s", flag->name, text, why.message);
}
