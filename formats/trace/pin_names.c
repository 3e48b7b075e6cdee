#include "formats/trace/pin_names.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/trace/tokenizer.h"

enum { ACTIVE_LOW_PINS = VFD_PIN_SS_N | VFD_PIN_RESET_N | VFD_PIN_WR_N | VFD_PIN_RD_N };

#define DATA_LINE(n)                                                                               \
    {                                                                                              \
        "D" #n, {"D" #n},                                                                          \
        {                                                                                          \
            "DB" #n, "DATA" #n, "DAT" #n                                                           \
        }                                                                                          \
    }

/* By the bits of vfd_pins, and then the whole bus. Stems and aliases are in capitals and digits
 * alone, with no mark for "active low". */
static const struct {
    const char *name;
    const char *stems[5], *aliases[10];
} table[PIN_COUNT + 1] = {
    DATA_LINE(0),
    DATA_LINE(1),
    DATA_LINE(2),
    DATA_LINE(3),
    DATA_LINE(4),
    DATA_LINE(5),
    DATA_LINE(6),
    DATA_LINE(7),
    {"SIN", {"SIN"}, {"RX", "RXD", "TX", "TXD", "MOSI", "COPI", "SDI", "DIN"}},
    {"SCK", {"SCK", "SCLK"}, {"CLK", "CLOCK"}},
    {"SS_N", {"SS"}, {"CS", "SSEL", "CHIPSELECT"}},
    {"RESET_N", {"RESET"}, {"RST"}},
    {"WR_N", {"WR"}, {"WRITE"}},
    {"RD_N", {"RD"}, {"READ"}},
    {"RS", {"RS"}, {"DC", "REGISTERSELECT"}},
    {"RW", {"RW", "RNW", "RWN"}, {NULL}},
    {"E", {"E"}, {"EN", "ENA", "ENABLE"}},
    {"HB", {"HB"}, {NULL}},
    {"SBUSY", {"SBUSY", "MB"}, {"BUSY", "CTS"}},
    {"PBUSY", {"PBUSY"}, {NULL}},
    {"SOUT", {"SOUT"}, {NULL}},
    {.name = NULL},
    {"SDA", {"SDA"}, {NULL}},
    {"SCL", {"SCL"}, {NULL}},
    {"D", {"D"}, {"DATA", "DB", "DAT"}},
};

const char *pin_name(int bit)
{
    return table[bit].name;
}

/* ---- One name, with nothing around it ---- */

struct letters {
    char text[16];
    bool marked_low; /* by a sign, as in /CS, CS# or ~WR */
};

static struct letters letters_of(struct span name)
{
    struct letters letters = {"", false};
    for (size_t i = 0, length = 0; i < name.length && length < sizeof letters.text - 1; i++) {
        unsigned char character = (unsigned char)name.start[i];
        if (isalnum(character))
            letters.text[length++] = (char)toupper(character);
        letters.marked_low |= strchr("/~!#*", character) != NULL;
    }
    return letters;
}

/* Whether the letters are the stem and a mark for "active low", as in NCS, CSN or CSB. */
static bool is_marked(const char *letters, const char *stem)
{
    static const char *const before[] = {"N", "NOT", NULL};
    static const char *const after[] = {"N", "B", "L", "BAR", NULL};
    const char *found = strstr(letters, stem);
    if (!found)
        return false;
    const char *end = found + strlen(stem);
    return found == letters ? span_is_among(span_rest_of_line(end), after)
                            : !*end && span_is_among(span_between(letters, found), before);
}

static bool match_row(int row, const struct letters *letters, struct pin_match *match)
{
    vfd_pins pins = row < PIN_COUNT ? 1U << row : VFD_PIN_DATA;
    for (int is_alias = 0; is_alias <= 1; is_alias++) {
        for (const char *const *stem = is_alias ? table[row].aliases : table[row].stems; *stem;
             stem++) {
            bool plain = strcmp(letters->text, *stem) == 0;
            if (!plain && !(pins & ACTIVE_LOW_PINS && is_marked(letters->text, *stem)))
                continue;
            bool unmarked =
                pins & (ACTIVE_LOW_PINS & ~(vfd_pins)VFD_PIN_SS_N) && plain && !letters->marked_low;
            *match = (struct pin_match){
                .pins = pins, .is_alias = is_alias || unmarked, .unmarked = unmarked};
            return true;
        }
    }
    return false;
}

static bool match_whole(struct span name, struct pin_match *match)
{
    struct letters letters = letters_of(name);
    for (int row = 0; row <= PIN_COUNT; row++)
        if (match_row(row, &letters, match))
            return true;
    return false;
}

vfd_pins pin_find(const char *name)
{
    struct pin_match match = {0};
    match_whole(span_rest_of_line(name), &match);
    return match.pins;
}

/* ---- A name among other words ---- */

/* Words end at a separator, and where a capital follows two small letters: "lcdRS", but not "nCS".
 */
static bool begins_word(const char *name, size_t at)
{
    return at == 0 || strchr("_- .:(", name[at - 1]) ||
           (at >= 2 && isupper((unsigned char)name[at]) && islower((unsigned char)name[at - 1]) &&
            islower((unsigned char)name[at - 2]));
}

static struct span word_at(const char *name, size_t at)
{
    size_t end = at + 1;
    while (name[end] && !begins_word(name, end))
        end++;
    while (end > at && !isalnum((unsigned char)name[end - 1]))
        end--;
    return span_between(name + at, name + end);
}

static const char *const DIRECTIONS[] = {"i", "o", "io", "in", "out", "pin", "pad", NULL};
static const char *const DISPLAYS[] = {"lcd", "vfd", "disp", "display", "hd44780", "gu7000", NULL};

static bool names_a_display(const char *name, size_t length)
{
    for (size_t at = 0; at < length; at++)
        if (begins_word(name, at) && span_is_among(word_at(name, at), DISPLAYS))
            return true;
    return false;
}

static size_t without_direction(const char *name, size_t length)
{
    size_t last = length;
    while (last > 0 && !begins_word(name, --last))
        continue;
    return last && span_is_among(span_between(name + last, name + length), DIRECTIONS) ? last
                                                                                       : length;
}

struct pin_match pin_match(const char *name)
{
    enum { LONGEST = 64 }; /* a longer name is nobody's pin */
    struct pin_match match = {0};
    size_t length = strlen(name);
    for (size_t at = 0; at < length && length <= LONGEST; at++) {
        size_t end = begins_word(name, at) ? without_direction(name, length) : 0;
        if (at < end && (match_whole(span_between(name + at, name + length), &match) ||
                         match_whole(span_between(name + at, name + end), &match))) {
            match.prefix = at;
            match.of_display = names_a_display(name, at);
            break;
        }
    }
    return match;
}

vfd_pins pin_resembled_by(const char *name)
{
    struct pin_match match = pin_match(name);
    for (size_t at = 0; name[at] && !match.pins; at++) {
        struct span word = begins_word(name, at) ? word_at(name, at) : (struct span){"", 0};
        while (word.length && isdigit((unsigned char)word.start[word.length - 1]))
            word.length--;
        if (word.length > 1)
            match_whole(word, &match);
    }
    return match.pins;
}

/* ---- Names that count ---- */

struct numbered_name name_and_number(const char *name)
{
    enum { MOST_DIGITS = 6 };
    size_t length = strlen(name), stem = length;
    while (stem && length - stem < MOST_DIGITS && isdigit((unsigned char)name[stem - 1]))
        stem--;
    return (struct numbered_name){stem, stem < length ? (int)strtol(name + stem, NULL, 10) : -1};
}

bool line_range_parse(const char *text, struct line_range *range)
{
    const char *dots = strstr(text, "..");
    if (!dots || (size_t)(dots - text) >= sizeof range->stem)
        return false;
    snprintf(range->stem, sizeof range->stem, "%.*s", (int)(dots - text), text);
    struct numbered_name first = name_and_number(range->stem), last = name_and_number(dots + 2);
    int count = abs(last.number - first.number) + 1;
    range->stem[first.stem_length] = '\0';
    range->first = first.number;
    range->step = last.number < first.number ? -1 : 1;
    range->pins = count == 8 ? 0xFF : count == 4 ? 0xF0 : 0;
    return first.number >= 0 && last.number >= 0 &&
           (!last.stem_length || (last.stem_length == first.stem_length &&
                                  strncasecmp(text, dots + 2, last.stem_length) == 0));
}

struct pin_list pin_list(vfd_pins pins)
{
    struct pin_list list = {""};
    for (int bit = 0; bit < PIN_COUNT; bit++) {
        size_t length = strlen(list.text);
        if (pins >> bit & 1 && table[bit].name)
            snprintf(list.text + length, sizeof list.text - length, "%s%s", length ? ", " : "",
                     table[bit].name);
    }
    return list;
}
