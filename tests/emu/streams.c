#include "tests/emu/streams.h"

#include <stdlib.h>
#include <string.h>

#include "tests/emu/fixture.h"

/* In a pattern, hex stands for itself. bN is a byte below N, pN one from 1 to N, wN a 16-bit value
 * below N, tN up to N characters of text, and nN up to N bytes of noise. i is an image's size and
 * data, and d a dot-unit image's. */
static const char *const window_bound[] = {
    "t60",
    "t60",
    "t9",
    "08",
    "09",
    "0A",
    "0B",
    "0C",
    "0D",
    "1F p3",
    "1F 24 w150 w3",
    "1F 72 b2",
    "1F 73 b2",
    "1F 77 b4",
    "1B 52 b14",
    "1B 74 b6",
    "1B 25 b2",
    "1F 28 67 03 b4",
    "1F 28 67 40 p4 p4",
    "1F 28 67 40 01 01",
    "1F 28 66 11 i",
    "1B 26 01 41 41 07 b256 b256 b256 b256 b256 b256 b256",
};
static const char *const dot_unit[] = {
    "1F 28 64 21 00 00 b8 00 d",
    "1F 28 64 30 00 00 b8 00 00 03 b256 b256 b256",
    "1F 28 64 20 00 00 b8 00 02 00 00 00 00 00 w200 w32 p200 00 p32 00 01",
};
static const char *const unbound[] = {
    "n4",
    "1B 40",
    "1F 43 b2",
    "1F 58 p8",
    "1F 28 61 01 b2",
    "1F 28 61 10 w9 p5 00 b3",
    "1F 28 61 11 b3 p3 p3 b3",
    "1F 28 61 40 b5",
    "1F 28 77 01 b3",
    "1F 28 77 10 b2",
    "1F 28 77 02 p2 01 w100 w2 p100 00 p2 00",
    "C2 B0",
};
static const char *const lcd[] = {
    "t20",
    "t20",
    "n3",
    "0F b32",
    "0F b256",
    "0F 80",
    "0F FE",
    "0F FF",
    "0F 30 b5",
    "0F F0 b130 b33",
    "0F F1 b64 b16 b130 b33 49",
    "0F F1 08 00 0B 07 56 n4",
    "0F F2 34",
    "0F F2 43",
    "0F F2 50",
    "0F F2 64",
    "0F F4 b128",
    "0F F6 b256",
};

static void put(struct stream *stream, uint32_t byte)
{
    stream->bytes[stream->count++] = (uint8_t)byte;
}

static void put_word(struct stream *stream, uint32_t word)
{
    put(stream, word);
    put(stream, word >> 8);
}

static void put_random(struct stream *stream, uint32_t count, uint32_t first, uint32_t last,
                       uint64_t *seed)
{
    while (count--)
        put(stream, first + random_below(seed, last - first + 1));
}

static void put_image(struct stream *stream, bool in_dots, uint64_t *seed)
{
    uint32_t width = 1 + random_below(seed, 90), height = 1 + random_below(seed, in_dots ? 30 : 2);
    put_word(stream, width);
    put_word(stream, height);
    put(stream, 1);
    put_random(stream, width * (in_dots ? (height + 7) / 8 : height), 0, 255, seed);
}

static void put_pattern(struct stream *stream, const char *word, uint64_t *seed)
{
    for (; *word; word += strcspn(word, " "), word += *word == ' ') {
        uint32_t n = word[1] == ' ' ? 0 : (uint32_t)strtoul(word + 1, NULL, 10);
        if (*word == 'b' || *word == 'p')
            put(stream, random_below(seed, n) + (*word == 'p'));
        else if (*word == 'w')
            put_word(stream, random_below(seed, n));
        else if (*word == 't')
            put_random(stream, 1 + random_below(seed, n), 0x20, 0x7E, seed);
        else if (*word == 'n')
            put_random(stream, 1 + random_below(seed, n), 0, 255, seed);
        else if (*word == 'i' || *word == 'd')
            put_image(stream, *word == 'd', seed);
        else
            put(stream, (uint32_t)strtoul(word, NULL, 16));
    }
}

#define PICK(list) (list)[random_below(seed, COUNT(list))]

void make_stream(struct stream *stream, const vfd_info *info, enum stream_kind kind, size_t least,
                 uint64_t *seed)
{
    bool has_dot_unit = strchr(info->name + strlen(info->name) - 2, 'b') && info->name[0] == 'g';
    for (stream->count = 0; stream->count < least;) {
        uint32_t dice = random_below(seed, 10);
        if (strcmp(info->command_set, "gu7806") == 0)
            put_pattern(stream, PICK(lcd), seed);
        else if (dice == 0 && has_dot_unit)
            put_pattern(stream, PICK(dot_unit), seed);
        else if (dice >= 8 && kind == ANYTHING)
            put_pattern(stream, PICK(unbound), seed);
        else
            put_pattern(stream, PICK(window_bound), seed);
    }
}
