#include "host/trace/readers/dump_row.h"

#include <ctype.h>
#include <string.h>

enum { FIXED_WIDTH = 4 };

static const struct {
    unsigned base;
    size_t digits, size; /* of a cell; 0 if they vary */
} numeric_cells[] = {
    [CELL_HEX_BYTE] = {16, 2, 1},     [CELL_HEX_GROUP] = {16, 0, 0}, [CELL_HEX_WORD] = {16, 0, 0},
    [CELL_BINARY] = {2, 8, 1},        [CELL_OCTAL_BYTE] = {8, 3, 1}, [CELL_OCTAL_WORD] = {8, 6, 2},
    [CELL_DECIMAL_WORD] = {10, 5, 2},
};

static bool scan_numeric_cell(const char **at, enum cell_kind kind, struct row *row)
{
    const char *p = *at;
    struct span cell;
    scan_token(&p, &cell);
    size_t digits = numeric_cells[kind].digits,
           size = digits ? numeric_cells[kind].size : cell.length / 2;
    if (count_digits(cell.start, numeric_cells[kind].base) != cell.length || size == 0 ||
        cell.length != (digits ? digits : 2 * size) || row->count + size > ROW_MAX_BYTES)
        return false;

    uint8_t *bytes = row->bytes + row->count;
    uint64_t value = 0;
    if (digits && scan_number(&cell.start, numeric_cells[kind].base, &value) && value >> 8 * size)
        return false;
    for (size_t i = 0; i < size; i++) {
        if (digits)
            bytes[i] = (uint8_t)(value >> 8 * i);
        else
            scan_hex_pair(&cell.start, &bytes[kind == CELL_HEX_WORD ? size - 1 - i : i]);
    }
    row->count += size;
    row->last_cell_size = size;
    *at = p;
    return true;
}

/* Blanks are left out of the comparison, as editors trim and squeeze them. */
static bool is_text_of(const struct row *row, const char *text)
{
    for (size_t i = 0; i < row->count; i++) {
        scan_blanks(&text);
        if (row->bytes[i] != ' ' &&
            !scan_char(&text, (char)(isprint(row->bytes[i]) ? row->bytes[i] : '.')))
            return false;
    }
    scan_blanks(&text);
    return at_line_end(text);
}

static bool scan_spaced_row(const char **at, enum cell_kind kind, struct row *row)
{
    for (;;) {
        const char *gap = *at;
        scan_blanks(at);
        bool set_apart = row->count && (*at - gap > 1 || *gap == '\t');
        row->confirmed = set_apart && !at_line_end(*at) && is_text_of(row, *at);
        if (row->confirmed || at_line_end(*at) || (row->count && strchr("|>", **at)))
            return true;
        /* Text that does not match is still text: the bytes beside it may have been edited. */
        if (!scan_numeric_cell(at, kind, row))
            return set_apart && span_trim(span_between(*at, line_end(*at))).length <= row->count;
    }
}

static bool scan_fixed_cell(struct span cell, enum cell_kind kind, uint8_t *byte)
{
    const char *p = cell.start;
    uint64_t value = cell.length ? (uint8_t)*p : ' ';
    if (kind == CELL_DECIMAL_BYTE) {
        if (!scan_number(&p, 10, &value) || (cell.length > 1 && *cell.start == '0'))
            return false;
    } else if (cell.length <= 1) {
        p += cell.length;
    } else if (scan_escape(&p, byte)) {
        value = *byte;
    } else if (cell.length == 3) {
        scan_number(&p, 8, &value);
    }
    *byte = (uint8_t)value;
    return p == cell.start + cell.length && value <= UINT8_MAX;
}

static bool scan_fixed_row(const char **at, enum cell_kind kind, struct row *row)
{
    const char *end = line_end(*at);
    for (; end - *at >= FIXED_WIDTH && row->count < ROW_MAX_BYTES; *at += FIXED_WIDTH) {
        struct span cell = span_trim((struct span){*at, FIXED_WIDTH});
        if (**at != ' ' || (cell.length && (*at)[FIXED_WIDTH - 1] == ' ') ||
            !scan_fixed_cell(cell, kind, &row->bytes[row->count++]))
            return false;
    }
    scan_blanks(at);
    row->last_cell_size = row->count; /* hexdump pads with blanks, which look like spaces */
    return *at == end;
}

bool scan_row(const char **at, enum cell_kind kind, struct row *row)
{
    row->count = row->last_cell_size = 0;
    row->confirmed = false;
    if (kind == CELL_CHARACTER || kind == CELL_DECIMAL_BYTE)
        return scan_fixed_row(at, kind, row);
    return scan_spaced_row(at, kind, row);
}
