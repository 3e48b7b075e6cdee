#include "formats/trace/readers/analyser_i2c.h"

#include <stdio.h>

#include "util/minmax.h"

enum { GENERAL_CALL = 0x00 };

static const struct {
    const char *before;
    bool is_address, is_read;
} phrases[] = {
    {"Address write: ", true, false},  {"Address read: ", true, true},
    {"Setup Write to [", true, false}, {"Setup Read to [", true, true},
    {"Data write: ", false, false},
};

bool analyser_i2c_call(struct reader *reader, struct analyser_i2c *bus, struct span address,
                       enum radix radix, bool is_read)
{
    uint8_t value;
    if (!address.length || !analyser_read_byte(address, radix, &value))
        return analyser_fail_not_a_byte(reader, address, address.start);
    bus->shows_8_bits |= value >= I2C_ADDRESS_COUNT;
    if (bus->shows_8_bits)
        value >>= 1;
    bus->has_address = true;
    bus->is_for_module = !is_read && (value == reader->i2c_address || value == GENERAL_CALL);
    bus->others[value] |= !is_read && !bus->is_for_module;
    return true;
}

bool analyser_i2c_accept(struct analyser_i2c *bus)
{
    bus->has_unaddressed |= !bus->has_address;
    bus->played_unaddressed |= !bus->has_address && bus->is_for_module;
    return bus->is_for_module;
}

/* Leaves what follows the phrase. */
static bool cut_through(struct span *text, const char *phrase)
{
    const char *end = text->start + text->length;
    for (const char *at = text->start; at < end; at++) {
        if (scan_text(&at, phrase)) {
            *text = span_between(at < end ? at : end, end);
            return true;
        }
    }
    return false;
}

/* Leaves what comes before Logic 1's " + ACK". */
static bool cut_acknowledgement(struct span *text)
{
    struct span rest = *text;
    if (!cut_through(&rest, " + ") || rest.start - text->start < 3)
        return false;
    text->length = (size_t)(rest.start - text->start) - strlen(" + ");
    return true;
}

bool analyser_i2c_read_words(struct reader *reader, struct analyser_i2c *bus, struct span *text,
                             enum radix radix)
{
    bool is_data = cut_acknowledgement(text);
    for (size_t i = 0; i < COUNT(phrases); i++) {
        if (!cut_through(text, phrases[i].before))
            continue;
        struct span address = *text;
        address.length -= is_data && address.length; /* the closing bracket */
        is_data = !phrases[i].is_address;
        if (!is_data && !analyser_i2c_call(reader, bus, address, radix, phrases[i].is_read))
            return false;
        break;
    }
    if (!is_data || !analyser_i2c_accept(bus))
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

void analyser_i2c_finish(const struct reader *reader, const struct analyser_i2c *bus)
{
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
}
