#include "formats/trace/readers/dump_layout.h"

#include <string.h>

#include "util/minmax.h"

enum { MAX_TITLE_LINES = 16, SAMPLE_ROWS = 64, OD_ROW_BYTES = 16, FEWEST_OD_OFFSET_DIGITS = 6 };

bool scan_offset(const char **at, struct span *digits)
{
    const char *p = *at;
    scan_blanks(&p);
    scan_text(&p, "0x");
    *digits = (struct span){p, count_digits(p, 16)};
    p += digits->length;
    scan_char(&p, 'h');
    bool set_off = scan_char(&p, ':') || at_line_end(p) || strncmp(p, "  ", 2) == 0;
    const char *after = p;
    if (digits->length < (set_off ? 4U : 6U) || digits->length > 16 ||
        !(scan_blanks(&after) || at_line_end(after)))
        return false;
    *at = p;
    return true;
}

bool offset_value(struct span digits, unsigned base, uint64_t *offset)
{
    return count_digits(digits.start, base) == digits.length &&
           scan_number(&digits.start, base, offset);
}

bool is_continuation(const char *line)
{
    return strspn(line, " ") >= OD_OFFSET_DIGITS && !scan_offset(&line, &(struct span){0});
}

/* How well a layout fits the first rows. */
struct fit {
    int rows, steps, confirmed;
    uint64_t squeezed; /* bytes */
};

static int score(struct fit fit)
{
    return fit.rows + fit.steps + fit.confirmed;
}

/* Of a row of characters, only blanks can be padding. */
static bool may_end_at(const struct row *row, enum cell_kind cells, uint64_t step)
{
    for (uint64_t i = step; cells == CELL_CHARACTER && i < row->count; i++)
        if (row->bytes[i] != ' ')
            return false;
    return step < row->count && step + row->last_cell_size > row->count;
}

static bool follows(const struct row *row, enum cell_kind cells, uint64_t step, bool squeezed,
                    bool last)
{
    if (squeezed)
        return row->count && step > row->count && (last || step % row->count == 0);
    return step == row->count || (last && may_end_at(row, cells, step));
}

static struct fit try_layout(const char *line, enum cell_kind cells, unsigned base)
{
    struct fit fit = {0};
    struct row row = {0};
    uint64_t previous = 0;
    bool squeezed = false;
    for (int count = 0; *line && count < SAMPLE_ROWS; line = next_line(line), count++) {
        const char *at = line;
        struct span digits;
        uint64_t offset;
        if (is_continuation(line) && cells >= CELL_DECIMAL_BYTE)
            return (struct fit){0};
        if (!scan_offset(&at, &digits)) {
            squeezed |= span_is(span_trim(span_between(line, line_end(line))), "*");
            continue;
        }
        if (!offset_value(digits, base, &offset))
            return (struct fit){0};
        bool last = span_trim(span_between(at, line_end(at))).length == 0;
        fit.steps += fit.rows && follows(&row, cells, offset - previous, squeezed, last);
        fit.confirmed += squeezed && last && row.count && (offset - previous) % row.count == 0;
        fit.squeezed += squeezed ? offset - previous : 0;
        fit.rows += scan_row(&at, cells, &row) && row.count;
        fit.confirmed += row.confirmed + row.is_little_endian;
        previous = offset;
        squeezed = false;
    }
    return fit;
}

/* Each list has the likeliest first, which wins a tie. */
static const enum cell_kind xxd_cells[] = {CELL_HEX_GROUP, CELL_HEX_WORD, CELL_BINARY};
static const enum cell_kind od_cells[] = {
    CELL_OCTAL_BYTE,  CELL_CHARACTER,     CELL_DECIMAL_BYTE, CELL_OCTAL_WORD,    CELL_DECIMAL_WORD,
    CELL_SIGNED_BYTE, CELL_UNSIGNED_WORD, CELL_SIGNED_WORD,  CELL_UNSIGNED_LONG, CELL_SIGNED_LONG,
    CELL_HEX_BYTE,    CELL_HEX_WORD,      CELL_HEX_GROUP};

/* Both od, in octal, and hexdump, in hex, give seven digits. Hex words are hexdump's habit, and
 * only it pads decimals with zeros or sets octal words two spaces apart. */
static bool suggests_od(struct span digits, enum cell_kind cells)
{
    bool is_wide = strncmp(digits.start + digits.length, "  ", 2) == 0;
    return digits.length == OD_OFFSET_DIGITS && cells != CELL_HEX_WORD &&
           !(is_wide && (cells == CELL_OCTAL_WORD || cells == CELL_DECIMAL_WORD));
}

static struct dump_layout best_layout(const char *first_row, struct fit *best)
{
    const char *at = first_row;
    struct span digits = {0};
    scan_offset(&at, &digits);
    bool is_xxd = at > first_row && at[-1] == ':';
    const enum cell_kind *kinds = is_xxd ? xxd_cells : od_cells;
    size_t count = (is_xxd ? sizeof xxd_cells : sizeof od_cells) / sizeof *kinds;

    struct dump_layout layout = {.cells = is_xxd ? CELL_HEX_GROUP : CELL_HEX_BYTE,
                                 .offset_base = 16};
    *best = (struct fit){0};
    for (size_t i = 0; i < count; i++) {
        if (kinds[i] > CELL_DECIMAL_BYTE && digits.length < FEWEST_OD_OFFSET_DIGITS)
            continue;
        bool is_od = suggests_od(digits, kinds[i]);
        const unsigned bases[] = {is_od ? 8 : 16, is_od ? 16 : 8, 10};
        for (size_t j = 0; j < COUNT(bases); j++) {
            struct fit fit = try_layout(first_row, kinds[i], bases[j]);
            if (score(fit) > score(*best)) {
                *best = fit;
                layout = (struct dump_layout){.cells = kinds[i], .offset_base = bases[j]};
            } else if (score(fit) == score(*best) && kinds[i] == layout.cells) {
                layout.is_guess |=
                    digits.length == OD_OFFSET_DIGITS && fit.squeezed != best->squeezed;
            }
        }
    }
    return layout;
}

static bool fills_rows(const char *line, enum cell_kind cells)
{
    struct row row;
    size_t bytes = 0;
    for (int count = 0; *line && count < SAMPLE_ROWS; line = next_line(line), count++) {
        if (*line == '*' && bytes)
            continue;
        if (bytes % OD_ROW_BYTES || !scan_row(&line, cells, &row) || row.count > OD_ROW_BYTES)
            return false;
        bytes += row.count;
    }
    return bytes > 1;
}

/* od -An -b and -c, which one kind of cell reads alike. Its hex is plain hex. */
static bool lacks_offsets(const char *text)
{
    return *text == ' ' && span_trim(span_between(text, line_end(text))).length &&
           fills_rows(text, CELL_CHARACTER);
}

static bool fits_as_well(const char *first_row, enum cell_kind cells, unsigned base,
                         struct fit best)
{
    return best.rows && score(try_layout(first_row, cells, base)) == score(best);
}

struct dump_layout dump_layout_of(const char *first_row)
{
    if (lacks_offsets(first_row))
        return (struct dump_layout){.cells = CELL_CHARACTER,
                                    .lacks_offsets = true,
                                    .could_be_decimal = fills_rows(first_row, CELL_DECIMAL_BYTE)};
    struct fit fit;
    struct dump_layout layout = best_layout(first_row, &fit);
    layout.could_be_decimal = (layout.cells == CELL_OCTAL_BYTE || layout.cells == CELL_CHARACTER) &&
                              fits_as_well(first_row, CELL_DECIMAL_BYTE, layout.offset_base, fit);
    const char *cell = first_row;
    scan_offset(&cell, &(struct span){0});
    scan_blanks(&cell);
    layout.could_be_swapped = layout.cells == CELL_HEX_GROUP && count_digits(cell, 16) == 8 &&
                              fits_as_well(first_row, CELL_HEX_WORD, layout.offset_base, fit);
    return layout;
}

/* Plain hex in long groups looks much like a row. A dump starts at zero, marks its offsets with a
 * colon, or has offsets that add up. */
static bool begins_dump(const char *line)
{
    const char *at = line;
    struct span digits;
    if (!scan_offset(&at, &digits) || span_trim(span_between(at, line_end(at))).length == 0)
        return false;
    struct fit fit;
    best_layout(line, &fit);
    bool from_zero = strspn(digits.start, "0") == digits.length;
    return fit.steps || (at[-1] == ':' && fit.rows) ||
           (from_zero && (fit.rows || digits.length == OD_OFFSET_DIGITS));
}

/* The number of words in a line that is not just bytes; else -1. */
static int count_title_words(const char *at)
{
    int words = 0;
    bool all_hex = true;
    struct span word;
    for (scan_blanks(&at); words < 2 && scan_token(&at, &word); scan_blanks(&at), words++)
        all_hex &= count_digits(word.start, 16) == word.length;
    return words && all_hex ? -1 : words;
}

const char *dump_find(const char *text)
{
    if (lacks_offsets(text))
        return text;
    for (int titles = 0; *text && titles <= MAX_TITLE_LINES; text = next_line(text)) {
        if (begins_dump(text))
            return text;
        int words = count_title_words(text);
        if (words < 0)
            return NULL;
        titles += words > 0;
    }
    return NULL;
}
