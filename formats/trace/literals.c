#include "formats/trace/literals.h"

bool literal_scan_hex(const char **at, struct span *digits)
{
    const char *p = *at;
    bool prefixed = scan_text(&p, "0x") || scan_text(&p, "\\x") || scan_char(&p, '$');
    size_t count = 0;
    while (count < 2 * LITERAL_PIECE + 2 && digit_value(p[count]) < 16)
        count++;
    if (count == 2 * LITERAL_PIECE + 2) {
        *digits = (struct span){p, 2 * LITERAL_PIECE};
        *at = p + digits->length;
        return true;
    }

    *digits = (struct span){p, count};
    p += count;
    if (!prefixed && scan_char(&p, 'h') && count == 3 && digits->start[0] == '0')
        *digits = (struct span){digits->start + 1, 2}; /* an assembler's 0FFh */
    if (!at_word_end(p) || (digits->length != 1 && (count == 0 || digits->length % 2)))
        return false;
    *at = p;
    return true;
}

void literal_emit_hex(struct reader *reader, struct span digits)
{
    const char *end = digits.start + digits.length;
    if (digits.length == 1) {
        reader_emit_byte(reader, (uint8_t)digit_value(*digits.start));
        return;
    }
    for (uint8_t byte; digits.start < end && scan_hex_pair(&digits.start, &byte);)
        reader_emit_byte(reader, byte);
}

bool literal_fail_not_hex(struct reader *reader, const char *at)
{
    const char *end = at;
    struct span token;
    scan_token(&end, &token);
    bool odd = count_digits(at, 16) % 2 && at_word_end(at + count_digits(at, 16));
    if (token.length > 32)
        token.length = 32;
    return reader_fail(reader, at, "'%s' %s; a byte is two hex digits, such as 1B or 0A",
                       span_excerpt(token).text,
                       odd ? "has an odd number of digits" : "is not hex");
}

bool literal_fail_lost_repeats(struct reader *reader, const char *at)
{
    return reader_fail(reader, at,
                       "* stands for repeated lines, and without offsets their "
                       "number is lost; dump it again with od -v or hexdump -v");
}

bool literal_fail_open_string(struct reader *reader, const char *at)
{
    return reader_fail(reader, at, "the string has no closing quote on this line");
}

bool literal_read_string(struct reader *reader, const char *at, char quote,
                         struct string_piece *piece)
{
    piece->closed = false;
    for (piece->count = 0; piece->count < LITERAL_PIECE && *at != quote; piece->count++) {
        if (at_line_end(at))
            return literal_fail_open_string(reader, at);
        if (*at == INPUT_NUL)
            return reader_fail(reader, at, "write this control character as an escape, as \\x00");
        if (*at != '\\')
            piece->bytes[piece->count] = (uint8_t)*at++;
        else if (!scan_escape(&at, &piece->bytes[piece->count]))
            return reader_fail(reader, at,
                               "unknown escape; write a byte as \\x1B, and a "
                               "backslash as \\\\");
    }
    piece->closed = scan_char(&at, quote);
    input_move_to(reader->input, at);
    return true;
}

bool literal_emit_string(struct reader *reader, const char *at, char *quote, bool wanted)
{
    struct string_piece piece;
    if (!literal_read_string(reader, at, *quote, &piece))
        return false;
    reader_emit_bytes(reader, piece.bytes, wanted ? piece.count : 0);
    if (piece.closed)
        *quote = '\0';
    return true;
}
