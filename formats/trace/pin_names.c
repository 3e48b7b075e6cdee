#include "formats/trace/pin_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const NAMES[PIN_COUNT] = {
    "D0",      "D1",   "D2",   "D3", "D4", "D5", "D6", "D7",    "SIN",   "SCK", "SS_N",
    "RESET_N", "WR_N", "RD_N", "RS", "RW", "E",  "HB", "SBUSY", "PBUSY", "SOUT"};

/* Spellings are in capitals and digits alone. */
struct spelling {
    const char *letters;
    vfd_pins pins;
};

static const struct spelling OTHER_SPELLINGS[] = {
    {"D", VFD_PIN_DATA},         {"NSS", VFD_PIN_SS_N}, {"SS", VFD_PIN_SS_N},
    {"NRESET", VFD_PIN_RESET_N}, {"NWR", VFD_PIN_WR_N}, {"NRD", VFD_PIN_RD_N},
    {"RNW", VFD_PIN_RW},         {"MB", VFD_PIN_SBUSY}, {NULL, 0}};

static const struct spelling ALIASES[] = {{"DATA", VFD_PIN_DATA},
                                          {"DB", VFD_PIN_DATA},
                                          {"DB0", 1 << 0},
                                          {"DB1", 1 << 1},
                                          {"DB2", 1 << 2},
                                          {"DB3", 1 << 3},
                                          {"DB4", 1 << 4},
                                          {"DB5", 1 << 5},
                                          {"DB6", 1 << 6},
                                          {"DB7", 1 << 7},
                                          {"RX", VFD_PIN_SIN},
                                          {"RXD", VFD_PIN_SIN},
                                          {"TX", VFD_PIN_SIN},
                                          {"TXD", VFD_PIN_SIN},
                                          {"MOSI", VFD_PIN_SIN},
                                          {"SCLK", VFD_PIN_SCK},
                                          {"CLK", VFD_PIN_SCK},
                                          {"CS", VFD_PIN_SS_N},
                                          {"CSN", VFD_PIN_SS_N},
                                          {"EN", VFD_PIN_E},
                                          {"WR", VFD_PIN_WR_N},
                                          {"RD", VFD_PIN_RD_N},
                                          {"RESET", VFD_PIN_RESET_N},
                                          {"RST", VFD_PIN_RESET_N},
                                          {NULL, 0}};

const char *pin_name(int bit)
{
    return NAMES[bit];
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

static vfd_pins look_up(struct letters letters, const struct spelling *spellings)
{
    while (spellings->letters && strcmp(letters.text, spellings->letters) != 0)
        spellings++;
    return spellings->pins;
}

vfd_pins pin_by_name(const char *name)
{
    struct letters letters = letters_of(name);
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (strcmp(letters.text, letters_of(NAMES[bit]).text) == 0)
            return 1U << bit;
    return look_up(letters, OTHER_SPELLINGS);
}

vfd_pins pin_by_alias(const char *name)
{
    return look_up(letters_of(name), ALIASES);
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
        if (pins >> bit & 1)
            snprintf(list.text + length, sizeof list.text - length, "%s%s", length ? ", " : "",
                     NAMES[bit]);
    }
    return list;
}
