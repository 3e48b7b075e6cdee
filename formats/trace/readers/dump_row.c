#include "formats/trace/readers/dump_row.h"

#include <ctype.h>
#include <string.h>

#include "util/utf8.h"

enum { XXD_WORD_SIZE = 4 };

static const struct {
    size_t width, size;
    bool is_signed;
} fixed_cells[] = {
    [CELL_CHARACTER] = {4, 1, false},   [CELL_DECIMAL_BYTE] = {4, 1, false},
    [CELL_SIGNED_BYTE] = {5, 1, true},  [CELL_UNSIGNED_WORD] = {6, 2, false},
    [CELL_SIGNED_WORD] = {7, 2, true},  [CELL_UNSIGNED_LONG] = {11, 4, false},
    [CELL_SIGNED_LONG] = {12, 4, true},
};

static const struct {
    unsigned base;
    size_t digits, size; /* of a cell; 0 if they vary */
} numeric_cells[] = {
    [CELL_HEX_BYTE] = {16, 2, 1},     [CELL_HEX_GROUP] = {16, 0, 0}, [CELL_HEX_WORD] = {16, 0, 0},
    [CELL_BINARY] = {2, 8, 1},        [CELL_OCTAL_BYTE] = {8, 3, 1}, [CELL_OCTAL_WORD] = {8, 6, 2},
    [CELL_DECIMAL_WORD] = {10, 5, 2},
};

static bool scan_numeric_cell(const char **at, enum cell_kind kind, struct dump_row *row)
{
    unsigned base = numeric_cells[kind].base;
    const char *cell = *at;
    size_t length = count_digits(cell, base), digits = numeric_cells[kind].digits;
    size_t size = digits ? numeric_cells[kind].size : length / 2;
    const char *end = cell + length;
    if (!(*end == ' ' || at_line_end(end) || scan_blank(&(const char *){end})) || size == 0 ||
        length != (digits ? digits : 2 * size) || row->count + size > DUMP_ROW_MAX_BYTES)
        return false;

    uint8_t *bytes = row->bytes + row->count;
    uint64_t value = base == 16 ? 0 : span_number((struct span){cell, length}, base);
    if (base != 16 && value >> 8 * size)
        return false;
    for (size_t i = 0; i < size; i++, cell += 2)
        bytes[kind == CELL_HEX_WORD ? size - 1 - i : i] =
            (uint8_t)(base == 16 ? digit_value(cell[0]) << 4 | digit_value(cell[1])
                                 : value >> 8 * i);
    row->count += size;
    row->last_cell_size = size;
    *at = end;
    return true;
}

/* The usual case, which is quicker to test than is_text_of(). */
static bool is_exact_text_of(const struct dump_row *row, const char *text)
{
    for (size_t i = 0; i < row->count; i++)
        if (text[i] != (row->bytes[i] >= ' ' && row->bytes[i] <= '~' ? (char)row->bytes[i] : '.'))
            return false;
    return at_line_end(text + row->count);
}

/* Blanks are left out of the comparison, as editors trim and squeeze them. */
static bool is_text_of(const struct dump_row *row, const char *text)
{
    for (size_t i = 0; i < row->count; i++) {
        scan_blanks(&text);
        if (row->bytes[i] > 0x7F && *text & 0x80) { /* shown in the monitor's code page */
            size_t length = utf8_decode(text, strnlen(text, 4), &(uint32_t){0});
            text += length ? length : 1;
        } else if (row->bytes[i] != ' ' &&
                   !scan_char(&text, (char)(isprint(row->bytes[i]) ? row->bytes[i] : '.'))) {
            return false;
        }
    }
    scan_blanks(&text);
    return at_line_end(text);
}

static bool scan_spaced_row(const char **at, enum cell_kind kind, struct dump_row *row)
{
    for (bool right_aligned = false;;) {
        const char *gap = *at;
        if (*gap == ' ' && digit_value(gap[1]) < 16)
            ++*at;
        else
            scan_blanks(at);
        bool set_apart = row->count && (*at - gap > 1 || *gap == '\t');
        bool has_text = at_line_end(*at) ? kind == CELL_BINARY : set_apart; /* spaces are unseen */
        row->confirmed = has_text && (is_exact_text_of(row, gap + 2 <= *at ? gap + 2 : *at) ||
                                      is_text_of(row, *at));
        if (row->confirmed && right_aligned)
            row->is_little_endian = true;
        if (row->confirmed || at_line_end(*at) || (row->count && (**at == '|' || **at == '>')))
            return true;
        /* Text that does not match is still text: the bytes beside it may have been edited. */
        if (!scan_numeric_cell(at, kind, row))
            return set_apart && span_rest_of_line(*at).length <= row->count;
        right_aligned = kind == CELL_HEX_WORD && row->last_cell_size < XXD_WORD_SIZE &&
                        *at - gap == 1 + 2 * XXD_WORD_SIZE;
    }
}

static bool read_character(struct span cell, uint64_t *value)
{
    const char *p = cell.start;
    uint8_t byte;
    *value = cell.length ? (uint8_t)*p : ' ';
    if (cell.length <= 1)
        return true;
    if (scan_escape(&p, &byte))
        *value = byte;
    else if (cell.length == 3)
        scan_number(&p, 8, value);
    return p == cell.start + cell.length && *value <= UINT8_MAX;
}

static bool read_decimal(struct span cell, enum cell_kind kind, uint64_t *value)
{
    const char *p = cell.start;
    bool negative = fixed_cells[kind].is_signed && scan_char(&p, '-');
    uint64_t limit = (uint64_t)1 << (8 * fixed_cells[kind].size - fixed_cells[kind].is_signed);
    if ((cell.length > 1 && *p == '0') || !scan_number(&p, 10, value) || *value >= limit + negative)
        return false;
    *value = negative ? 0 - *value : *value;
    return p == cell.start + cell.length;
}

static bool scan_fixed_row(const char **at, enum cell_kind kind, struct dump_row *row)
{
    const char *end = line_end(*at);
    size_t width = fixed_cells[kind].width, size = fixed_cells[kind].size;
    for (; (size_t)(end - *at) >= width && row->count < DUMP_ROW_MAX_BYTES; *at += width) {
        struct span cell = span_trim((struct span){*at, width});
        uint64_t value;
        if (**at != ' ' || (cell.length && (*at)[width - 1] == ' ') ||
            !(kind == CELL_CHARACTER ? read_character(cell, &value)
                                     : read_decimal(cell, kind, &value)))
            return false;
        for (size_t i = 0; i < size; i++)
            row->bytes[row->count++] = (uint8_t)(value >> 8 * i);
    }
    scan_blanks(at);
    /* hexdump pads with blanks, which look like spaces. */
    row->last_cell_size = kind == CELL_CHARACTER ? row->count : size;
    return *at == end;
}

bool dump_row_scan(const char **at, enum cell_kind kind, struct dump_row *row)
{
    row->count = row->last_cell_size = 0;
    row->confirmed = row->is_little_endian = false;
    if (kind >= CELL_CHARACTER)
        return scan_fixed_row(at, kind, row);
    return scan_spaced_row(at, kind, row);
}
