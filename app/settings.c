#include "app/settings.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/duration.h"
#include "util/minmax.h"
#include "util/suggest.h"

#define FIELD(name) .field = offsetof(struct settings, name)
#define OF(what) .topic = TOPIC_##what
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *link_name(uint32_t value)
{
    return vfd_link_name((vfd_link)value);
}

static const char *level_name(uint32_t value)
{
    return vfd_level_name((vfd_level)value);
}

static const char *bus_name(uint32_t value)
{
    return vfd_bus_name((vfd_bus)value);
}

static const struct setting table[] = {
    {"model", SETTING_TEXT, FIELD(model), OF(MODULE)},
    {"link", SETTING_ENUM, FIELD(link), OF(MODULE), .name_of = link_name, .least = VFD_LINK_ASYNC},
    {"baud", SETTING_NUMBER, FIELD(baud), OF(MODULE), .least = 1, .most = 100000000},
    {"level", SETTING_ENUM, FIELD(level), OF(MODULE), .name_of = level_name,
     .least = VFD_LEVEL_CMOS},
    {"bus", SETTING_ENUM, FIELD(bus), OF(MODULE), .name_of = bus_name, .least = VFD_BUS_M68},
    {"address", SETTING_HEX, FIELD(address), OF(MODULE), .least = 1, .most = 0x7F},
    {"flow", SETTING_ENUM, FIELD(flow), OF(MODULE), .words = WORDS("wait", "none"),
     .least = VFD_FLOW_WAIT},
    {"cold", SETTING_SWITCH, FIELD(cold), OF(MODULE)},
    {"self-test", SETTING_SWITCH, FIELD(self_test), OF(MODULE)},
    {"font", SETTING_LIST, FIELD(fonts), OF(MODULE)},
    {"setup", SETTING_TEXT, FIELD(setup), OF(MODULE)},
    {"format", SETTING_TEXT, FIELD(format), OF(CAPTURE)},
    {"channel", SETTING_TEXT, FIELD(channel), OF(CAPTURE)},
    {"sample-rate", SETTING_NUMBER, FIELD(sample_rate), OF(CAPTURE), .least = 1,
     .most = UINT32_MAX},
    {"pin", SETTING_LIST, FIELD(pins), OF(WIRES)},
    {"at", SETTING_TIME, FIELD(at)},
    {"place", SETTING_TEXT, FIELD(picture.place), OF(PICTURE)},
    {"fit", SETTING_SWITCH, FIELD(picture.fit), OF(PICTURE)},
    {"size", SETTING_TEXT, FIELD(picture.size), OF(PICTURE)},
    {"invert", SETTING_SWITCH, FIELD(picture.tone.invert), OF(PICTURE)},
    {"threshold", SETTING_NUMBER, FIELD(picture.tone.threshold), OF(PICTURE), .least = 1,
     .most = 99},
    {"dither", SETTING_SWITCH, FIELD(picture.tone.dither), OF(PICTURE)},
    {"character", SETTING_TEXT, FIELD(picture.character), OF(PICTURE)},
    {"input", SETTING_LIST, FIELD(inputs), OF(HOST)},
    {"button", SETTING_LIST, FIELD(buttons), OF(HOST)},
    {"rtc", SETTING_TEXT, FIELD(rtc), OF(HOST)},
    {"style", SETTING_TEXT, FIELD(style), OF(LOOK), .words = WORDS(STYLE_KIND_NAMES)},
    {"filter", SETTING_TEXT, FIELD(filter), OF(LOOK), .words = WORDS(STYLE_FILTER_NAMES)},
    {"scale", SETTING_NUMBER, FIELD(scale), .least = 1, .most = STYLE_MAX_SCALE},
    {"speed", SETTING_FACTOR, FIELD(speed), .most = 1000000},
    {"loop", SETTING_SWITCH, FIELD(loop)},
};

_Static_assert(sizeof(vfd_link) == sizeof(uint32_t) && sizeof(int) == sizeof(uint32_t),
               "enums and numbers are stored as 32 bits");

/* Each reader says only why it refuses; setting_store() adds the name and the text. */
typedef bool reader(const struct setting *setting, const char *text, void *field,
                    struct error *why);

static bool read_switch(const struct setting *setting, const char *text, void *field,
                        struct error *why)
{
    (void)setting;
    int value = text ? suggest_find(WORDS("false", "true"), text) : true;
    if (value < 0)
        return error_set(why, "choose true or false");
    *(bool *)field = value;
    return true;
}

struct setting_words setting_words(const struct setting *setting)
{
    struct setting_words words = {{NULL}};
    for (uint32_t i = 0; i + 1 < COUNT(words.items) && (setting->words || setting->name_of); i++) {
        words.items[i] = setting->words ? setting->words[i] : setting->name_of(setting->least + i);
        if (!words.items[i])
            break;
    }
    return words;
}

static int find_word(const struct setting *setting, const char *text, struct error *why)
{
    char choices[256];
    struct setting_words words = setting_words(setting);
    int index = suggest_find(words.items, text);
    if (index < 0)
        error_set(why, "choose %s", suggest_choices(words.items, choices, sizeof choices));
    return index;
}

static bool read_text(const struct setting *setting, const char *text, void *field,
                      struct error *why)
{
    int index = setting->words ? find_word(setting, text, why) : 0;
    if (index < 0)
        return false;
    *(const char **)field = setting->words ? setting->words[index] : text;
    return true;
}

static bool read_list(const struct setting *setting, const char *text, void *field,
                      struct error *why)
{
    struct string_list *list = field;
    if (list->count == STRING_LIST_CAPACITY)
        return error_set(why, "it can be given at most %d times", STRING_LIST_CAPACITY);
    if (!read_text(setting, text, &list->items[list->count], why))
        return false;
    list->count++;
    return true;
}

static bool store_32(void *field, uint32_t value)
{
    memcpy(field, &value, sizeof value);
    return true;
}

static bool read_enum(const struct setting *setting, const char *text, void *field,
                      struct error *why)
{
    int index = find_word(setting, text, why);
    return index >= 0 && store_32(field, setting->least + (uint32_t)index);
}

/* A decimal number and perhaps its multiplier, as instruments write them; NAN for anything else. */
static double parse_number(const char *text)
{
    static const char *const units[] = {"", "Hz", "k", "kHz", "M", "MHz", "G", "GHz", NULL};
    char *end;
    double number = strtod(text, &end);
    int unit = suggest_find(units, end);
    if (end == text || unit < 0 || strspn(text, "0123456789.e") < (size_t)(end - text))
        return NAN;
    for (; unit >= 2; unit -= 2)
        number *= 1000;
    return number;
}

static bool read_number(const struct setting *setting, const char *text, void *field,
                        struct error *why)
{
    double number = parse_number(text), whole = round(number);
    if (whole >= setting->least && whole <= setting->most && fabs(number - whole) < 1e-6)
        return store_32(field, (uint32_t)whole);
    return error_set(why, "give a whole number from %" PRIu32 " to %" PRIu32, setting->least,
                     setting->most);
}

static bool read_hex(const struct setting *setting, const char *text, void *field,
                     struct error *why)
{
    char *end;
    unsigned long number = strtoul(text, &end, 16);
    end += *end == 'h' || *end == 'H';
    if (!*end && number >= setting->least && number <= setting->most)
        return store_32(field, (uint32_t)number);
    if (!*end && number / 2 <= setting->most && number > setting->most)
        return error_set(why, "an I²C address has 7 bits; without the R/W bit, this is %02lX",
                         number / 2);
    return error_set(why, "give a number in hex, from %02" PRIX32 " to %02" PRIX32, setting->least,
                     setting->most);
}

static bool read_time(const struct setting *setting, const char *text, void *field,
                      struct error *why)
{
    vfd_time time;
    if (strcmp(text, "0") == 0) /* the one time that needs no unit */
        text = "0s";
    if (!duration_parse(text, &time, why))
        return false;
    if (time < setting->least)
        return error_set(why, "give at least %s", duration_format(setting->least).text);
    *(vfd_time *)field = time;
    return true;
}

static bool read_factor(const struct setting *setting, const char *text, void *field,
                        struct error *why)
{
    double factor = parse_number(text), least = 1.0 / setting->most;
    if (isnan(factor) || factor < least || factor > setting->most)
        return error_set(why, "give a number from %f to %" PRIu32, least, setting->most);
    *(double *)field = factor;
    return true;
}

bool setting_store(const struct setting *setting, const char *text, void *base, struct error *error)
{
    static reader *const readers[] = {
        [SETTING_SWITCH] = read_switch, [SETTING_TEXT] = read_text,     [SETTING_LIST] = read_list,
        [SETTING_ENUM] = read_enum,     [SETTING_NUMBER] = read_number, [SETTING_HEX] = read_hex,
        [SETTING_TIME] = read_time,     [SETTING_FACTOR] = read_factor,
    };
    struct error why;
    if (setting->kind != SETTING_SWITCH && (!text || !*text))
        return error_set(error, "--%s needs a value", setting->name);
    if (readers[setting->kind](setting, text, (char *)base + setting->field, &why))
        return true;
    return error_set(error, "--%s %.200s: %s", setting->name, text, why.message);
}

const struct setting *setting_at(size_t index)
{
    return index < COUNT(table) ? &table[index] : NULL;
}

const struct setting *setting_named(const char *name)
{
    for (size_t i = 0; i < COUNT(table); i++)
        if (strcmp(table[i].name, name) == 0)
            return &table[i];
    return NULL;
}

bool settings_set(struct settings *settings, const char *name, const char *value,
                  struct error *error)
{
    const struct setting *setting = setting_named(name);
    if (setting) {
        bool stored = setting_store(setting, value, settings, error);
        settings->flow_given |= stored && setting->field == offsetof(struct settings, flow);
        return stored;
    }
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT(table); i++)
        suggest_offer(&suggestion, table[i].name);
    if (suggestion.nearest)
        return error_set(error, "unknown option --%.200s; did you mean --%s?", name,
                         suggestion.nearest);
    return error_set(error, "unknown option --%.200s", name);
}
