#include "formats/trace/encoding.h"

#include <ctype.h>
#include <string.h>

#include "formats/trace/input.h"
#include "util/utf8.h"

static bool take_mark(struct span *block, const char *mark)
{
    size_t length = strlen(mark);
    if (block->length < length || memcmp(block->start, mark, length) != 0)
        return false;
    block->start += length;
    block->length -= length;
    return true;
}

/* UTF-16 without a mark: it begins with ASCII, so every other byte is zero. */
static bool is_wide_ascii(struct span block, size_t low)
{
    for (size_t i = 0; i + 1 < block.length && i < 16; i += 2) {
        unsigned char character = (unsigned char)block.start[i + low];
        if (block.start[i + 1 - low] || !(isprint(character) || isspace(character)))
            return false;
    }
    return block.length >= 10;
}

struct encoding encoding_detect(struct span *block)
{
    if (take_mark(block, "\xFF\xFE") || is_wide_ascii(*block, 0))
        return (struct encoding){.kind = ENCODING_UTF16_LE};
    if (take_mark(block, "\xFE\xFF") || is_wide_ascii(*block, 1))
        return (struct encoding){.kind = ENCODING_UTF16_BE};
    while (take_mark(block, "\xEF\xBB\xBF"))
        continue;
    return (struct encoding){.kind = ENCODING_BYTES};
}

static char *put_byte(struct encoding *encoding, char byte, char *out)
{
    if (byte != '\n' || !encoding->after_carriage_return)
        *out++ = (char)(byte == '\r' ? '\n' : byte ? byte : SOURCE_NUL);
    encoding->after_carriage_return = byte == '\r';
    return out;
}

static char *put_unit(struct encoding *encoding, uint32_t unit, char *out)
{
    uint32_t high = encoding->high_surrogate;
    encoding->high_surrogate = unit >> 10 == 0xD800 >> 10 ? unit : 0;
    if (unit < 0x80)
        return put_byte(encoding, (char)unit, out);
    encoding->after_carriage_return = false;
    if (encoding->high_surrogate)
        return out;
    if (unit >> 10 == 0xDC00 >> 10)
        unit = high ? 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)) : 0xFFFD;
    return out + utf8_encode(unit, out);
}

char *encoding_convert(struct encoding *encoding, struct span block, char *out)
{
    const uint8_t *bytes = (const uint8_t *)block.start;
    struct encoding state = *encoding; /* a copy that `out` cannot alias, for speed */
    if (state.kind == ENCODING_BYTES) {
        for (size_t i = 0; i < block.length; i++)
            out = put_byte(&state, block.start[i], out);
    } else {
        size_t low = state.kind == ENCODING_UTF16_BE;
        for (size_t i = 0; i + 1 < block.length; i += 2)
            out = put_unit(&state, (uint32_t)(bytes[i + 1 - low] << 8 | bytes[i + low]), out);
    }
    *encoding = state;
    return out;
}
