#include "formats/trace/readers/hex_line.h"

#include "formats/trace/literals.h"
#include "formats/trace/readers/log_prefix.h"
#include "util/minmax.h"

enum { WIDEST_TEXT_COLUMN = 80, SAMPLE_ROWS = 64, MOST_NUMBERS_BEFORE_PROSE = 2 };

bool hex_at_comment(const char *at)
{
    if (*at == '>') {
        size_t length = strnlen(at, WIDEST_TEXT_COLUMN);
        const char *end = memchr(at, '\n', length);
        struct span rest = span_trim(span_between(at, end ? end : at + length));
        return rest.start[rest.length - 1] == '<';
    }
    return at_line_end(at) || *at == '#' || scan_text(&at, "//");
}

bool hex_scan_line_number(const char **at)
{
    const char *p = *at;
    scan_text(&p, "0x");
    if (!scan_number(&p, 16, &(uint64_t){0}) || !(scan_text(&p, "h:") || scan_char(&p, ':')) ||
        !scan_blanks(&p) || p[count_digits(p, 16)] == ':')
        return false;
    *at = p;
    return true;
}

bool hex_skip_separator(const char **at)
{
    if (scan_blanks(at) || scan_keyword(at, "Buffer"))
        return true;
    return !hex_at_comment(*at) && strchr(",;:-|[]()<>", **at) && scan_char(at, **at);
}

/* Bytes in pairs of digits, and beside them the same bytes as text. */
static bool scan_row_with_text(const char *at, struct dump_row *row)
{
    scan_blanks(&at);
    return dump_row_scan(&at, CELL_HEX_BYTE, row) && row->confirmed;
}

/* 0x40 (@) */
static bool scan_row_with_character(const char *at, struct dump_row *row)
{
    row->count = 1;
    return scan_text(&at, "0x") && scan_hex_pair(&at, row->bytes) && scan_blanks(&at) &&
           log_prefix_at_character(at);
}

bool hex_scan_row(const char *at, struct dump_row *row)
{
    return scan_row_with_character(at, row) || scan_row_with_text(at, row);
}

static void tally_decimal(struct tally *tally, const char *at)
{
    size_t digits = count_digits(at, 10);
    uint64_t value;
    if (digits <= 3 && !(digits == 2 && *at == '0') && scan_number(&at, 10, &value) &&
        value <= UINT8_MAX && at_word_end(at) && *at != '.') {
        tally->decimal++;
        tally->hundreds += digits == 3;
    }
}

/* A word of letters that is no slip for hex, as OO is for 00. */
static bool is_plain_word(struct span word)
{
    size_t letters = 0;
    while (letters < word.length && isalpha((unsigned char)word.start[letters]))
        letters++;
    return letters >= 2 && letters + 1 >= word.length && at_word_end(word.start + letters) &&
           strspn(word.start, "abcdefABCDEFoOlIxX") < letters;
}

struct tally hex_tally_words(const char *at, size_t counts)
{
    struct tally tally = {0};
    struct span word;
    struct dump_row row;
    size_t numbers = 0; /* a time or a price may come before prose, as in "12:30 Lunch" */
    if (hex_scan_row(at, &row))
        return (struct tally){.hex = row.count, .bytes = row.count, .longest = 2};
    while (!hex_at_comment(at) && !scan_text(&at, "/*") &&
           tally.hex + tally.other < LITERAL_PIECE) {
        if (hex_skip_separator(&at))
            continue;
        size_t hundreds = tally.hundreds;
        tally_decimal(&tally, at);
        if (tally.hundreds > hundreds) {
            at += 3;
            tally.other++;
        } else if (literal_scan_hex(&at, &word)) {
            tally.hex++;
            numbers += count_digits(word.start, 10) == word.length &&
                       word.start[word.length] != 'h' && numbers < MOST_NUMBERS_BEFORE_PROSE;
            tally.bytes += (word.length + 1) / 2;
            tally.longest = word.length > tally.longest ? word.length : tally.longest;
        } else if (scan_token(&at, &word) && *word.start != '*') {
            tally.opens_with_prose |= tally.hex <= counts && !isdigit((unsigned char)*word.start) &&
                                      (word.length > 2 || *word.start == '$');
            tally.opens_with_prose |= tally.hex == numbers && is_plain_word(word);
            tally.other++;
        }
    }
    return tally;
}

struct tally hex_tally_line(const char *at)
{
    scan_blanks(&at);
    struct log_prefix prefix = log_prefix_scan(&at);
    const char *row = at;
    if (hex_scan_line_number(&row) && hex_scan_row(row, &(struct dump_row){0}))
        at = row;
    if (prefix.has_length) /* it has bytes, even if they prove not to be in hex */
        return (struct tally){.hex = 1, .longest = 8};
    return hex_tally_words(at, prefix.direction != DIRECTION_NONE);
}

/* ---- Offsets that have no colon, and are known only by adding up ---- */

bool hex_scan_offset(const char **at, unsigned base, uint64_t *offset)
{
    const char *p = *at;
    scan_blanks(&p);
    scan_text(&p, "0x");
    if (!scan_number(&p, base, offset) || !(scan_blanks(&p) || at_line_end(p)))
        return false;
    if (!scan_text(&p, "| "))
        scan_text(&p, "- ");
    *at = p;
    return true;
}

/* How many of the first lines have offsets that add up, or 0 if any has not. */
static int count_offsets(const char *line, unsigned base)
{
    int rows = 0;
    for (uint64_t offset, next = 0; *line && rows < SAMPLE_ROWS; line = next_line(line)) {
        scan_blanks(&line);
        if (hex_at_comment(line))
            continue;
        if (!hex_scan_offset(&line, base, &offset) || (rows++ && offset != next))
            return 0;
        next = offset + hex_tally_words(line, 0).bytes;
        if (next == offset && rows == 1)
            return 0;
    }
    return rows;
}

bool hex_has_wide_first_word(const char *at)
{
    size_t width = count_digits(at, 16);
    if (width <= 2 || !hex_scan_offset(&at, 16, &(uint64_t){0}))
        return false;
    return count_digits(at, 16) == 2 && hex_tally_words(at, 0).longest == 2;
}

unsigned hex_find_offset_base(const char *text)
{
    static const unsigned bases[] = {16, 10, 8};
    const char *at = text;
    uint64_t first;
    if (!hex_scan_offset(&at, 16, &first))
        return 0;
    scan_blanks(&text);
    bool is_wide = hex_has_wide_first_word(text);
    int evidence = is_wide + (first == 0 || (is_wide && hex_scan_row(at, &(struct dump_row){0}))) +
                   (hex_tally_words(at, 0).bytes % 4 == 0 && !is_wide) - !is_wide;
    for (size_t i = 0; i < COUNT(bases); i++) {
        int rows = count_offsets(text, bases[i]);
        if (rows && rows + evidence >= 3)
            return bases[i];
    }
    return 0;
}
