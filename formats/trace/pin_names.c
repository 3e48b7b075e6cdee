#include "formats/trace/pin_names.h"

#include <stdio.h>

#include "formats/trace/tokenizer.h"

/* By the bits of vfd_pins, and then the whole bus. Spellings are in capitals and digits alone. */
static const struct {
    const char *name;
    const char *spellings[3], *aliases[6];
} table[PIN_COUNT + 1] = {
    {"D0", .aliases = {"DB0"}},
    {"D1", .aliases = {"DB1"}},
    {"D2", .aliases = {"DB2"}},
    {"D3", .aliases = {"DB3"}},
    {"D4", .aliases = {"DB4"}},
    {"D5", .aliases = {"DB5"}},
    {"D6", .aliases = {"DB6"}},
    {"D7", .aliases = {"DB7"}},
    {"SIN", .aliases = {"RX", "RXD", "TX", "TXD", "MOSI"}},
    {"SCK", .aliases = {"SCLK", "CLK"}},
    {"SS_N", {"NSS", "SS"}, {"CS", "CSN"}},
    {"RESET_N", {"NRESET"}, {"RESET", "RST"}},
    {"WR_N", {"NWR"}, {"WR"}},
    {"RD_N", {"NRD"}, {"RD"}},
    {.name = "RS"},
    {"RW", .spellings = {"RNW"}},
    {"E", .aliases = {"EN"}},
    {.name = "HB"},
    {"SBUSY", .spellings = {"MB"}},
    {.name = "PBUSY"},
    {.name = "SOUT"},
    {.name = NULL},
    {.name = "SDA"},
    {.name = "SCL"},
    {"D", .aliases = {"DATA", "DB"}},
};

const char *pin_name(int bit)
{
    return table[bit].name;
}

struct letters {
    char text[12];
};

/* A leading slash means "active low", as N does. */
static struct letters letters_of(const char *name)
{
    struct letters letters = {""};
    size_t length = 0;
    if (*name == '/')
        letters.text[length++] = 'N';
    for (; *name && length < sizeof letters.text - 1; name++)
        if (isalnum((unsigned char)*name))
            letters.text[length++] = (char)toupper((unsigned char)*name);
    return letters;
}

static vfd_pins look_up(const char *name, bool by_alias)
{
    struct letters letters = letters_of(name);
    struct span word = {letters.text, strlen(letters.text)};
    for (int row = 0; row <= PIN_COUNT; row++)
        if (span_is_among(word, by_alias ? table[row].aliases : table[row].spellings) ||
            (!by_alias && table[row].name && span_is(word, letters_of(table[row].name).text)))
            return row < PIN_COUNT ? 1U << row : VFD_PIN_DATA;
    return 0;
}

vfd_pins pin_by_name(const char *name)
{
    return look_up(name, false);
}

vfd_pins pin_by_alias(const char *name)
{
    return look_up(name, true);
}

vfd_pins pin_find(const char *name)
{
    vfd_pins named = pin_by_name(name);
    return named ? named : pin_by_alias(name);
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
