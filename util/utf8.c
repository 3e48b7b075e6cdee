#include "util/utf8.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* By length: the first byte's fixed bits, their mask, and the lowest character. */
static const struct form {
    uint8_t lead, mask;
    uint32_t least;
} forms[] = {
    [1] = {0x00, 0x80, 0},
    [2] = {0xC0, 0xE0, 0x80},
    [3] = {0xE0, 0xF0, 0x800},
    [4] = {0xF0, 0xF8, 0x10000},
};

static bool is_character(uint32_t value)
{
    return value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
}

size_t utf8_encode(uint32_t character, char out[4])
{
    if (!is_character(character))
        character = 0xFFFD;
    size_t length = 4;
    while (character < forms[length].least)
        length--;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(forms[length].lead | character);
    return length;
}

static size_t sequence_length(uint8_t first)
{
    size_t length = 4;
    while (length > 0 && (first & forms[length].mask) != forms[length].lead)
        length--;
    return length;
}

size_t utf8_decode(const char *text, size_t length, uint32_t *character)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t needed = length ? sequence_length(bytes[0]) : 0;
    if (needed == 0 || needed > length)
        return 0;

    uint32_t value = bytes[0] & ~(uint32_t)forms[needed].mask;
    for (size_t i = 1; i < needed; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < forms[needed].least || !is_character(value))
        return 0;
    *character = value;
    return needed;
}

/* C0 and C1, the line separators, and the controls that reorder bidirectional text. */
static bool is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7F && character <= 0x9F) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

char *utf8_printable(const char *text, size_t length, char *out, size_t size)
{
    size_t used = 0;
    for (size_t at = 0; at < length;) {
        if (text[at] >= ' ' && text[at] <= '~' && used + 1 < size) {
            out[used++] = text[at++];
            continue;
        }
        uint32_t character = 0;
        size_t taken = utf8_decode(text + at, length - at, &character);
        bool plain = taken && !is_control(character);
        size_t shown = plain ? taken : strlen("\\xNN");
        if (used + shown >= size)
            break;
        if (plain)
            memcpy(out + used, text + at, taken);
        else
            snprintf(out + used, size - used, "\\x%02X", (uint8_t)text[at]);
        used += shown;
        at += plain ? taken : 1;
    }
    if (size)
        out[used] = '\0';
    return out;
}
