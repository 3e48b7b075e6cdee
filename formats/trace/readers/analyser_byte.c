#include "formats/trace/readers/analyser_byte.h"

#include <inttypes.h>
#include <string.h>

#include "util/minmax.h"

static const struct form {
    const char *before, *after;
    unsigned base;
    size_t digits;    /* 0 for any number */
    enum radix radix; /* that it belongs to; RADIX_UNKNOWN for all */
} forms[] = {
    {"0x", "", 16, 0, RADIX_UNKNOWN}, {"", "", 16, 2, RADIX_HEX},   {"", "", 10, 0, RADIX_DECIMAL},
    {"", "", 8, 3, RADIX_OCTAL},      {"", "", 2, 8, RADIX_BINARY}, {"[", "]", 16, 2, RADIX_ASCII},
    {"'", "'", 10, 0, RADIX_ASCII},
};

static const struct {
    const char *name;
    char character;
} named_characters[] = {{"", ' '}, {"' '", ' '}, {"COMMA", ','}, {"\"\"", '"'}, {"\"\"\"", '"'}};

static bool read_form(struct span value, const struct form *form, uint8_t *byte)
{
    const char *at = value.start;
    uint64_t number;
    if (!scan_text(&at, form->before))
        return false;
    size_t digits = count_digits(at, form->base);
    bool padded_decimal = form->radix == RADIX_DECIMAL && digits > 1 && *at == '0';
    bool cut_short = form->base == 16 && digits < 2;
    if ((form->digits && digits != form->digits) || padded_decimal || cut_short ||
        !scan_number(&at, form->base, &number) || !scan_text(&at, form->after))
        return false;
    *byte = (uint8_t)number;
    return at == value.start + value.length && number <= UINT8_MAX;
}

static bool read_character(struct span value, uint8_t *byte)
{
    for (size_t i = 0; i < COUNT(named_characters); i++) {
        *byte = (uint8_t)named_characters[i].character;
        if (span_is(value, named_characters[i].name))
            return true;
    }
    const char *at = value.start;
    *byte = (uint8_t)*at;
    return value.length == 1 || (scan_escape(&at, byte) && at == value.start + value.length);
}

/* Saleae's "ASCII & Hex" is "A (0x41)". */
static struct span without_character(struct span value)
{
    size_t length = strlen("(0x41)");
    if (value.length < length)
        return value;
    const char *tail = value.start + value.length - length;
    return tail[0] == '(' && tail[length - 1] == ')' ? (struct span){tail + 1, length - 2} : value;
}

/* Logic 1 sets the bits out in fours, "0b  0001  1011"; and an I²C address has seven. */
static bool read_bits(struct span value, uint8_t *byte)
{
    const char *at = value.start, *end = at + value.length;
    int count = 0;
    if (!scan_text(&at, "0b"))
        return false;
    for (*byte = 0; at < end && (*at == ' ' || digit_value(*at) < 2); at++) {
        count += *at != ' ';
        *byte = *at == ' ' ? *byte : (uint8_t)(*byte << 1 | (*at & 1));
    }
    return at == end && (count == 7 || count == 8);
}

bool analyser_read_byte(struct span value, enum radix radix, uint8_t *byte)
{
    value = without_character(span_trim(value));
    for (size_t i = 0; i < COUNT(forms); i++)
        if ((!forms[i].radix || forms[i].radix == radix) && read_form(value, &forms[i], byte))
            return true;
    return read_bits(value, byte) || (radix == RADIX_ASCII && read_character(value, byte));
}

bool analyser_fail_not_a_byte(struct reader *reader, struct span value, const char *at)
{
    return reader_fail(reader, at,
                       "'%s' is not a byte like those around it; set the analyser to 8 "
                       "bits and hex, and export again",
                       span_excerpt(value).text);
}

void analyser_count_radixes(struct radix_counts *counts, struct span value)
{
    for (enum radix radix = RADIX_ASCII; radix < RADIX_COUNT; radix++)
        counts->readable[radix] += analyser_read_byte(value, radix, &(uint8_t){0});
}

enum radix analyser_best_radix(const struct reader *reader, const struct radix_counts *counts,
                               enum radix tool_default)
{
    enum radix best = tool_default;
    for (enum radix radix = RADIX_ASCII; radix < RADIX_COUNT; radix++)
        if (counts->readable[radix] > counts->readable[best])
            best = radix;
    if (best == RADIX_HEX && counts->readable[best] == counts->readable[RADIX_DECIMAL] &&
        counts->readable[best] > counts->readable[RADIX_ASCII])
        reader_note(reader,
                    "the values are read as hex, though they could be decimal; if they are, "
                    "set the analyser to hex and export again");
    return counts->readable[best] ? best : RADIX_ASCII;
}

void analyser_choose_link(struct reader *reader)
{
    static const struct {
        const char *word;
        vfd_link link;
    } kinds[] = {{"serial", VFD_LINK_DEFAULT}, {"uart", VFD_LINK_DEFAULT}, {"spi", VFD_LINK_SYNC},
                 {"mosi", VFD_LINK_SYNC},      {"i2c", VFD_LINK_I2C},      {"I²C", VFD_LINK_I2C}};
    const char *channel = reader->options.channel;
    for (size_t i = 0; channel && i < COUNT(kinds); i++)
        if (strcasestr(channel, kinds[i].word))
            reader->header.link = kinds[i].link;
    reader->header.may_be_spi = reader->header.link == VFD_LINK_SYNC;
}

void analyser_note_frame_error(struct reader *reader, bool *noted)
{
    if (!*noted)
        reader_note(reader,
                    "the analyser saw a framing or parity error at line %" PRIu64 ", so "
                    "these may not be the bytes sent; check its baud rate and polarity",
                    reader->input->position.line);
    *noted = true;
}
