#include "formats/trace/readers/analyser.h"

#include <inttypes.h>
#include <stdio.h>

#include "formats/trace/readers/table.h"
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
        *byte = (uint8_t)(*at == ' ' ? *byte : *byte << 1 | (*at & 1));
    }
    return at == end && (count == 7 || count == 8);
}

static bool read_byte(struct span value, enum radix radix, uint8_t *byte)
{
    value = without_character(span_trim(value));
    for (size_t i = 0; i < COUNT(forms); i++)
        if ((!forms[i].radix || forms[i].radix == radix) && read_form(value, &forms[i], byte))
            return true;
    return read_bits(value, byte) || (radix == RADIX_ASCII && read_character(value, byte));
}

bool analyser_fail_not_a_byte(struct reader *reader, struct span value)
{
    return reader_fail(reader, value.start,
                       "'%s' is not a byte like those around it; set the analyser to 8 "
                       "bits and hex, and export again",
                       span_excerpt(value).text);
}

bool analyser_read_byte(struct reader *reader, struct span value, uint8_t *byte)
{
    const struct analyser *analyser = reader->state;
    return read_byte(value, analyser->radix, byte) || analyser_fail_not_a_byte(reader, value);
}

bool analyser_emit_values(struct reader *reader, struct span values)
{
    do {
        const char *end = values.start + values.length,
                   *blank = memchr(values.start, ' ', values.length);
        uint8_t byte = 0;
        if (!analyser_read_byte(reader, span_between(values.start, blank ? blank : end), &byte))
            return false;
        reader_emit_byte(reader, byte);
        values = span_trim(span_between(blank ? blank : end, end));
    } while (values.length);
    return true;
}

void analyser_count_value(struct analyser *analyser, struct span value)
{
    for (enum radix radix = RADIX_ASCII; radix <= RADIX_BINARY; radix++)
        analyser->readable[radix] += read_byte(value, radix, &(uint8_t){0});
}

void analyser_choose_radix(struct reader *reader, enum radix tool_default)
{
    struct analyser *analyser = reader->state;
    const size_t *readable = analyser->readable;
    enum radix best = tool_default;
    for (enum radix radix = RADIX_ASCII; radix <= RADIX_BINARY; radix++)
        if (readable[radix] > readable[best])
            best = radix;
    if (best == RADIX_HEX && readable[best] == readable[RADIX_DECIMAL] &&
        readable[best] > readable[RADIX_ASCII])
        reader_note(reader,
                    "the values are read as hex, though they could be decimal; if they are, "
                    "set the analyser to hex and export again");
    analyser->radix = readable[best] ? best : RADIX_ASCII;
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

void analyser_note_frame_error(struct reader *reader)
{
    struct analyser *analyser = reader->state;
    if (!analyser->noted_error)
        reader_note(reader,
                    "the analyser saw a framing or parity error at line %" PRIu64 ", so "
                    "these may not be the bytes sent; check its baud rate and polarity",
                    reader->input->position.line);
    analyser->noted_error = true;
}

/* ---- I²C ---- */

enum { GENERAL_CALL = 0x00 };

static const struct {
    const char *before;
    bool is_address, is_read;
} phrases[] = {
    {"Address write: ", true, false},  {"Address read: ", true, true},
    {"Setup Write to [", true, false}, {"Setup Read to [", true, true},
    {"Data write: ", false, false},
};

bool analyser_i2c_call(struct reader *reader, struct span address, bool is_read)
{
    struct analyser *bus = reader->state;
    uint8_t value = 0;
    if (!address.length)
        return analyser_fail_not_a_byte(reader, address);
    if (!analyser_read_byte(reader, address, &value))
        return false;
    bus->shows_8_bits |= value >= I2C_ADDRESS_COUNT;
    if (bus->shows_8_bits)
        value >>= 1;
    bus->has_address = true;
    bus->is_for_module = !is_read && (value == reader->i2c_address || value == GENERAL_CALL);
    bus->others[value] |= !is_read && !bus->is_for_module;
    return true;
}

bool analyser_i2c_accept(struct analyser *bus)
{
    bus->has_unaddressed |= !bus->has_address;
    bus->played_unaddressed |= !bus->has_address && bus->is_for_module;
    return bus->is_for_module;
}

bool analyser_i2c_read_words(struct reader *reader, struct span *text)
{
    const char *acknowledgement = table_text_after(*text, " + "), *rest = NULL;
    bool is_data = acknowledgement;
    if (acknowledgement)
        *text = span_between(text->start, acknowledgement - strlen(" + "));
    for (size_t i = 0; i < COUNT(phrases) && !rest; i++) {
        if (!(rest = table_text_after(*text, phrases[i].before)))
            continue;
        struct span address = *text = span_between(rest, text->start + text->length);
        address.length -= is_data && address.length; /* the closing bracket */
        is_data = !phrases[i].is_address;
        if (!is_data && !analyser_i2c_call(reader, address, phrases[i].is_read))
            return false;
    }
    if (!is_data || !analyser_i2c_accept(reader->state))
        text->length = 0;
    return true;
}

bool analyser_i2c_has_words(const char *line)
{
    for (size_t i = 0; i < COUNT(phrases); i++)
        if (span_has(span_rest_of_line(line), phrases[i].before))
            return true;
    return false;
}

bool analyser_finish(struct reader *reader)
{
    const struct analyser *bus = reader->state;
    char list[I2C_ADDRESS_COUNT * sizeof ", 00h"] = "";
    for (unsigned address = 0; address < I2C_ADDRESS_COUNT; address++)
        if (bus->others[address])
            snprintf(list + strlen(list), sizeof ", 00h", "%s%02Xh", *list ? ", " : "", address);
    if (*list)
        reader_note(reader,
                    "what was written to I²C address %s is left out, as the module is at "
                    "%02Xh; --address sets its jumpers",
                    list, reader->i2c_address);
    if (bus->has_unaddressed)
        reader_note(reader,
                    "I²C data with no address before it is %s; export the addresses "
                    "too, as with sigrok-cli -A i2c=address-write:data-write",
                    bus->played_unaddressed ? "taken to be for the module" : "left out");
    return true;
}
