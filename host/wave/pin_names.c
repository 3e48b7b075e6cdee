#include "host/wave/pin_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { ACTIVE_LOW = VFD_PIN_SS_N | VFD_PIN_RESET_N | VFD_PIN_WR_N | VFD_PIN_RD_N };

static const char *const NAMES[PIN_COUNT] = {
    "D0",      "D1",   "D2",   "D3", "D4", "D5", "D6", "D7",    "SIN",   "SCK", "SS_N",
    "RESET_N", "WR_N", "RD_N", "RS", "RW", "E",  "HB", "SBUSY", "PBUSY", "SOUT"};

/* Spellings are in capitals and digits alone, and lack the N of "active low". */
struct spelling {
    const char *letters;
    vfd_pins pins;
};

static const struct spelling SPELLINGS[] = {
    {"D", VFD_PIN_DATA},      {"D0", 1 << 0},           {"D1", 1 << 1},
    {"D2", 1 << 2},           {"D3", 1 << 3},           {"D4", 1 << 4},
    {"D5", 1 << 5},           {"D6", 1 << 6},           {"D7", 1 << 7},
    {"SIN", VFD_PIN_SIN},     {"SCK", VFD_PIN_SCK},     {"SS", VFD_PIN_SS_N},
    {"WR", VFD_PIN_WR_N},     {"RD", VFD_PIN_RD_N},     {"RESET", VFD_PIN_RESET_N},
    {"RS", VFD_PIN_RS},       {"RW", VFD_PIN_RW},       {"E", VFD_PIN_E},
    {"HB", VFD_PIN_HB},       {"SBUSY", VFD_PIN_SBUSY}, {"MB", VFD_PIN_SBUSY},
    {"PBUSY", VFD_PIN_PBUSY}, {"SOUT", VFD_PIN_SOUT},   {NULL, 0}};

static const struct spelling NICKNAMES[] = {
    {"DATA", VFD_PIN_DATA}, {"DB", VFD_PIN_DATA},    {"DB0", 1 << 0},        {"DB1", 1 << 1},
    {"DB2", 1 << 2},        {"DB3", 1 << 3},         {"DB4", 1 << 4},        {"DB5", 1 << 5},
    {"DB6", 1 << 6},        {"DB7", 1 << 7},         {"RX", VFD_PIN_SIN},    {"RXD", VFD_PIN_SIN},
    {"TX", VFD_PIN_SIN},    {"TXD", VFD_PIN_SIN},    {"MOSI", VFD_PIN_SIN},  {"COPI", VFD_PIN_SIN},
    {"SCLK", VFD_PIN_SCK},  {"CS", VFD_PIN_SS_N},    {"EN", VFD_PIN_E},      {"MISO", VFD_PIN_SOUT},
    {"CIPO", VFD_PIN_SOUT}, {"BUSY", VFD_PIN_SBUSY}, {"CTS", VFD_PIN_SBUSY}, {NULL, 0}};

const char *pin_name(int bit)
{
    return NAMES[bit];
}

static bool is_spelt(const char *letters, const struct spelling *spelling)
{
    size_t length = strlen(spelling->letters);
    if (strcmp(letters, spelling->letters) == 0)
        return true;
    if (!(spelling->pins & ACTIVE_LOW) || strlen(letters) != length + 1)
        return false;
    return (letters[0] == 'N' && strcmp(letters + 1, spelling->letters) == 0) ||
           (letters[length] == 'N' && strncmp(letters, spelling->letters, length) == 0);
}

static vfd_pins look_up(const char *name, const struct spelling *spellings)
{
    char letters[12] = "";
    for (size_t length = 0; *name && length < sizeof letters - 1; name++) {
        if (isalnum((unsigned char)*name))
            letters[length++] = (char)toupper((unsigned char)*name);
    }
    while (spellings->letters && !is_spelt(letters, spellings))
        spellings++;
    return spellings->pins;
}

vfd_pins pins_named(const char *name)
{
    return look_up(name, SPELLINGS);
}

vfd_pins pins_nicknamed(const char *name)
{
    return look_up(name, NICKNAMES);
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
