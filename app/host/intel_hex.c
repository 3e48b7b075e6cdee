#include "app/host/intel_hex.h"

#include <ctype.h>
#include <string.h>

enum { DATA, END_OF_FILE, SEGMENT_ADDRESS, SEGMENT_START, LINEAR_ADDRESS, LINEAR_START };
enum { HEADER_SIZE = 4, MAX_RECORD_SIZE = HEADER_SIZE + 255 + 1 };

/* The GNU tools put RAM, EEPROM and the fuses from here up. */
enum { END_OF_FLASH = 0x800000 };

struct image {
    uint8_t *flash;
    size_t capacity, used;
    uint32_t base;
    bool ended;
};

static int digit_value(char digit)
{
    return isdigit((unsigned char)digit) ? digit - '0' : toupper((unsigned char)digit) - 'A' + 10;
}

/* Returns what is wrong with the line, or NULL. */
static const char *decode_record(const char *line, size_t length, uint8_t record[MAX_RECORD_SIZE])
{
    if (*line != ':')
        return "the line does not begin with a colon";
    for (size_t i = 1; i < length; i++)
        if (!isxdigit((unsigned char)line[i]))
            return "the line has a character that is no hex digit";
    size_t count = length / 2;
    uint8_t sum = 0;
    for (size_t i = 0; i < count && i < MAX_RECORD_SIZE && length % 2; i++) {
        record[i] = (uint8_t)(digit_value(line[2 * i + 1]) * 16 + digit_value(line[2 * i + 2]));
        sum = (uint8_t)(sum + record[i]);
    }
    if (length % 2 == 0 || count != HEADER_SIZE + record[0] + 1U)
        return "the line is not as long as it says";
    return sum ? "the line's checksum is wrong" : NULL;
}

static const char *store_record(struct image *image, const uint8_t *record)
{
    const uint8_t count = record[0], type = record[3], *data = record + HEADER_SIZE;
    uint32_t address = image->base + record[1] * 256U + record[2];
    bool sets_base = type == SEGMENT_ADDRESS || type == LINEAR_ADDRESS;
    if (type > LINEAR_START || (sets_base && count != 2))
        return "the line is no record of Intel HEX";
    if (sets_base)
        image->base = (data[0] * 256U + data[1]) << (type == LINEAR_ADDRESS ? 16 : 4);
    image->ended = type == END_OF_FILE;
    for (size_t i = 0; type == DATA && address < END_OF_FLASH && i < count; i++) {
        if (address + i < image->capacity)
            image->flash[address + i] = data[i];
        if (address + i >= image->used)
            image->used = address + i + 1;
    }
    return NULL;
}

static const char *read_line(struct image *image, const char *line, size_t length)
{
    while (length && isspace((unsigned char)line[length - 1]))
        length--;
    if (!length)
        return NULL;
    if (image->ended)
        return "there is more after the end-of-file record";
    uint8_t record[MAX_RECORD_SIZE] = {0};
    const char *fault = decode_record(line, length, record);
    return fault ? fault : store_record(image, record);
}

static size_t byte_order_mark_size(const char *text, size_t size)
{
    return size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

bool intel_hex_recognise(const char *text, size_t size)
{
    size_t at = byte_order_mark_size(text, size);
    while (at < size && isspace((unsigned char)text[at]))
        at++;
    return at < size && text[at] == ':';
}

bool intel_hex_read(const char *text, size_t size, const char *name, uint8_t *flash,
                    size_t capacity, size_t *used, struct error *error)
{
    struct image image = {.flash = flash, .capacity = capacity};
    memset(flash, 0xFF, capacity);
    for (size_t at = byte_order_mark_size(text, size), number = 1; at < size; number++) {
        const char *end = memchr(text + at, '\n', size - at);
        size_t length = end ? (size_t)(end - text) - at : size - at;
        const char *fault = read_line(&image, text + at, length);
        if (fault)
            return error_set(error, "%s:%zu: %s; export the firmware again", name, number, fault);
        at += length + 1;
    }
    *used = image.used;
    if (!image.ended)
        return error_set(error, "%s has no end-of-file record, so it is cut short; export it again",
                         name);
    return image.used || error_set(error, "%s holds no program", name);
}
