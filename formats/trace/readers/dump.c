/* The dumps of xxd, hexdump and od: rows with offsets, in which * stands for repeats of a row. */
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/dump_row.h"
#include "formats/trace/refusal.h"
#include "util/minmax.h"

/* ---- The layout, which a dump does not state, so it is worked out from the first rows ---- */

struct dump_layout {
    enum cell_kind cells;
    unsigned offset_base;
    bool is_guess; /* another base would fit as well, and repeat a row another number of times */
    bool could_be_decimal, could_be_swapped;
    bool lacks_offsets; /* od -An */
};

enum { OD_OFFSET_DIGITS = 7 };

enum { MAX_TITLE_LINES = 16, SAMPLE_ROWS = 64, OD_ROW_BYTES = 16, FEWEST_OD_OFFSET_DIGITS = 6 };

/* The digits of the offset that begins a row. */
static bool scan_offset(const char **at, struct span *digits)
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

static bool offset_value(struct span digits, unsigned base, uint64_t *offset)
{
    return count_digits(digits.start, base) == digits.length &&
           scan_number(&digits.start, base, offset);
}

/* The second and later lines that od gives to a row when asked for several types. */
static bool is_continuation(const char *line)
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
static bool may_end_at(const struct dump_row *row, enum cell_kind cells, uint64_t step)
{
    for (uint64_t i = step; cells == CELL_CHARACTER && i < row->count; i++)
        if (row->bytes[i] != ' ')
            return false;
    return step < row->count && step + row->last_cell_size > row->count;
}

static bool follows(const struct dump_row *row, enum cell_kind cells, uint64_t step, bool squeezed,
                    bool last)
{
    if (squeezed)
        return row->count && step > row->count && (last || step % row->count == 0);
    return step == row->count || (last && may_end_at(row, cells, step));
}

static struct fit try_layout(const char *line, enum cell_kind cells, unsigned base)
{
    struct fit fit = {0};
    struct dump_row row = {0};
    uint64_t previous = 0;
    bool squeezed = false;
    for (int count = 0; *line && count < SAMPLE_ROWS; line = next_line(line), count++) {
        const char *at = line;
        struct span digits;
        uint64_t offset;
        if (is_continuation(line) && cells >= CELL_DECIMAL_BYTE)
            return (struct fit){0};
        if (!scan_offset(&at, &digits)) {
            squeezed |= span_is(span_rest_of_line(line), "*");
            continue;
        }
        if (!offset_value(digits, base, &offset))
            return (struct fit){0};
        bool last = span_rest_of_line(at).length == 0;
        fit.steps += fit.rows && (follows(&row, cells, offset - previous, squeezed, last) ||
                                  (!offset && at[-1] == ':'));
        fit.confirmed += squeezed && last && row.count && (offset - previous) % row.count == 0;
        fit.squeezed += squeezed ? offset - previous : 0;
        fit.rows += dump_row_scan(&at, cells, &row) && row.count;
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

/* Offsets have seven digits both in od (octal) and in hexdump (hex). Hex words suggest hexdump, and
 * only hexdump pads decimals with zeros or puts two spaces between octal words. */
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
    struct dump_row row;
    size_t bytes = 0;
    for (int count = 0; *line && count < SAMPLE_ROWS; line = next_line(line), count++) {
        if (*line == '*' && bytes)
            continue;
        if (bytes % OD_ROW_BYTES || !dump_row_scan(&line, cells, &row) || row.count > OD_ROW_BYTES)
            return false;
        bytes += row.count;
    }
    return bytes > 1;
}

/* od -An with -b or -c; CELL_CHARACTER reads both. The hex reader takes od -An -tx1. */
static bool lacks_offsets(const char *text)
{
    return *text == ' ' && span_rest_of_line(text).length && fills_rows(text, CELL_CHARACTER);
}

static bool fits_as_well(const char *first_row, enum cell_kind cells, unsigned base,
                         struct fit best)
{
    return best.rows && score(try_layout(first_row, cells, base)) == score(best);
}

static struct dump_layout dump_layout_of(const char *first_row)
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
    bool has_words = count_digits(cell, 16) == 8 || (count_digits(cell, 16) == 4 && fit.confirmed);
    layout.could_be_swapped = layout.cells == CELL_HEX_GROUP && has_words &&
                              fits_as_well(first_row, CELL_HEX_WORD, layout.offset_base, fit);
    return layout;
}

/* Plain hex in long groups looks much like a row. A dump starts at zero, marks its offsets with a
 * colon, or has offsets that add up. */
static bool begins_dump(const char *line)
{
    const char *at = line;
    struct span digits;
    if (!scan_offset(&at, &digits) || span_rest_of_line(at).length == 0)
        return false;
    struct fit fit;
    best_layout(line, &fit);
    bool from_zero = strspn(digits.start, "0") == digits.length;
    return fit.steps || (at[-1] == ':' && fit.rows == 1 && digit_value(*digits.start) < 10) ||
           (from_zero && (fit.rows || digits.length == OD_OFFSET_DIGITS));
}

/* The number of words in a line that is not just bytes; else -1. A ruler is a title too. */
static int count_title_words(const char *at)
{
    int words = 0;
    bool is_ruler = scan_blanks(&at) && scan_text(&(const char *){at}, "00 01 02 03 04 05 06 07");
    bool all_hex = !is_ruler;
    struct span word;
    for (scan_blanks(&at); words < 2 && scan_token(&at, &word); scan_blanks(&at), words++)
        all_hex &= count_digits(word.start, 16) == word.length;
    return words && all_hex ? -1 : words;
}

/* The first row of a dump in this text, or NULL. */
static const char *dump_find(const char *text)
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

/* ---- The reader ---- */

enum { MAX_SQUEEZED_MIB = 64 };

struct dump {
    struct dump_layout layout;
    struct dump_row row; /* the last one read */
    uint64_t offset;     /* of that row */
    uint64_t position;   /* of the next byte to emit */
    uint64_t expanded;   /* by all the * lines so far */
    size_t offset_digits;
    bool squeezed;
    bool order_shown; /* that words are little-endian */
    bool has_escape;  /* which only od -c and hexdump -c write */
};

static size_t claim(const char *text)
{
    const char *first_row = dump_find(text);
    size_t length = first_row > text ? (size_t)(first_row - text) - 1 : 0; /* titles are unsure */
    if (first_row == text && lacks_offsets(text))
        return strlen(text);
    for (const char *line = first_row; line && *line; line = next_line(line))
        if (scan_offset(&(const char *){line}, &(struct span){0}) || is_among(*line, "*\n") ||
            is_continuation(line))
            length += (size_t)(next_line(line) - line);
    return length;
}

static bool read_header(struct reader *reader)
{
    struct dump *dump = reader->state;
    const char *first_row = dump_find(reader->input->text);
    if (first_row)
        input_move_to(reader->input, first_row);
    dump->layout = dump_layout_of(reader->input->text);
    if (dump->layout.is_guess)
        reader_note(reader,
                    "the offsets are taken as %s, though nothing proves it; a dump made "
                    "with -v needs no such guess",
                    dump->layout.offset_base == 8 ? "octal" : "hex");
    if (dump->layout.lacks_offsets && !reader->options.format)
        reader_note(reader, "this is read as od -An -b or -c; --format dump confirms that, and "
                            "--format raw sends it as text");
    if (dump->layout.could_be_decimal)
        reader_note(reader,
                    "this is read as od -b or -c, though it could be decimal; od -tx1 needs "
                    "no such guess");
    if (dump->layout.could_be_swapped)
        reader_note(reader,
                    "the bytes are taken in the order written; if this is from xxd -e, dump "
                    "it again without -e");
    return true;
}

/* Emits the last row, over and over, towards `end`. Returns whether that is reached. */
static bool emit_up_to(struct reader *reader, uint64_t end)
{
    struct dump *dump = reader->state;
    for (int i = 0; i < READER_MAX_BYTES - DUMP_ROW_MAX_BYTES && dump->position < end; i++)
        reader_emit_byte(reader,
                         dump->row.bytes[(dump->position++ - dump->offset) % dump->row.count]);
    return dump->position >= end;
}

/* Bytes of the last word that lie past the final offset are padding, so they must be zero. */
static bool check_padding(struct reader *reader, uint64_t offset, const char *at)
{
    struct dump *dump = reader->state;
    for (uint64_t i = offset - dump->offset; i < dump->row.count; i++) {
        if (dump->row.bytes[i] && dump->layout.cells != CELL_CHARACTER)
            return reader_fail(reader, at,
                               "this offset cuts a byte off the last word, as if the words "
                               "were big-endian; make the dump with od -tx1");
        dump->order_shown = true;
    }
    return true;
}

static bool check_step(struct reader *reader, uint64_t offset, bool last, const char *at)
{
    const struct dump *dump = reader->state;
    uint64_t row_end = dump->offset + dump->row.count;
    if (!dump->squeezed && offset >= dump->position && offset <= row_end &&
        (last || offset == row_end))
        return check_padding(reader, offset, at);
    if (!dump->squeezed || offset < row_end || (!last && (offset - row_end) % dump->row.count))
        return reader_fail(reader, at,
                           "this offset does not follow from the row before, so bytes "
                           "are missing or doubled; make the dump again, in one format");
    if (offset - row_end > ((uint64_t)MAX_SQUEEZED_MIB << 20) - dump->expanded)
        return reader_fail(reader, at,
                           "the * lines stand for more than the limit of %d MiB; give "
                           "the bytes themselves, as a .bin file",
                           MAX_SQUEEZED_MIB);
    return true;
}

/* A row's last cell may be padded, which only the next offset shows, so its tail is held back. */
static bool take_row(struct reader *reader, uint64_t offset, const char *at)
{
    struct dump *dump = reader->state;
    if (dump->squeezed)
        dump->expanded += offset - dump->offset - dump->row.count;
    dump->squeezed = false;
    dump->position = dump->offset = offset;
    if (!dump_row_scan(&at, dump->layout.cells, &dump->row))
        return reader_fail(reader, at,
                           "cannot read this part of the row; make the dump with xxd, "
                           "hexdump -C or od -tx1, and at most %d bytes a row",
                           DUMP_ROW_MAX_BYTES);
    const char *refusal =
        offset || reader->options.format
            ? NULL
            : refusal_of_bytes((struct span){(const char *)dump->row.bytes, dump->row.count});
    if (refusal)
        return reader_fail(reader, reader->input->text, "this is a dump of %s", refusal);
    for (size_t i = 0; i < dump->row.count && !dump->has_escape; i++)
        dump->has_escape |= !isprint(dump->row.bytes[i]);
    if (dump->row.count) {
        dump->order_shown |= dump->row.confirmed || at[-1] == ' '; /* hexdump pads its rows */
        size_t count = dump->row.count - dump->row.last_cell_size + 1;
        if (dump->layout.cells == CELL_HEX_GROUP)
            count = dump->row.count;
        reader_emit_bytes(reader, dump->row.bytes, count);
        dump->position += count;
    }
    input_skip_line(reader->input);
    return true;
}

static bool read_row(struct reader *reader, struct span digits, const char *at)
{
    struct dump *dump = reader->state;
    uint64_t offset;
    if (!offset_value(digits, dump->layout.offset_base, &offset) || offset > INT64_MAX)
        return reader_fail(reader, digits.start, "this is not an offset like the others");
    bool last =
        span_rest_of_line(at).length == 0 &&
        (dump->layout.cells != CELL_CHARACTER || strncmp(at, "    ", 4) != 0); /* a space's cell */
    /* hexdump ends a dump with an offset, so a second row at 0 is the first in another format. */
    bool is_again = dump->offset == 0 &&
                    (digits.length == OD_OFFSET_DIGITS || dump->offset_digits == OD_OFFSET_DIGITS);
    bool starts_anew = dump->row.count == 0 || (offset == 0 && !dump->squeezed && !is_again);
    dump->offset_digits = digits.length;
    if (!starts_anew && !check_step(reader, offset, last, digits.start))
        return false;
    if (!emit_up_to(reader, starts_anew ? dump->offset + dump->row.count : offset))
        return true;
    return take_row(reader, offset, at);
}

static bool read_bare_row(struct reader *reader, const char *at)
{
    const struct dump *dump = reader->state;
    if (*at == '*')
        return literal_fail_lost_repeats(reader, at);
    return emit_up_to(reader, dump->offset + dump->row.count) &&
           take_row(reader, dump->position, at);
}

static bool read_line(struct reader *reader, const char *line)
{
    struct dump *dump = reader->state;
    const char *at = line;
    struct span digits;
    if (!reader_check_line(reader))
        return false;
    if (dump->layout.lacks_offsets)
        return read_bare_row(reader, at);
    if (scan_offset(&at, &digits))
        return read_row(reader, digits, at);

    scan_blanks(&at);
    bool repeats = span_is(span_rest_of_line(at), "*") && dump->row.count;
    if (!repeats && !at_line_end(at) && !is_continuation(line) && *at != '#' && *at != '$')
        return reader_fail(reader, at, "a row of a dump begins with its offset");
    dump->squeezed |= repeats;
    input_skip_line(reader->input);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct dump *dump = reader->state;
    if (dump->squeezed)
        return reader_fail(reader, reader->input->text,
                           "the dump ends in *, with no offset "
                           "to say how often the row repeats; make it again with -v");
    enum cell_kind cells = dump->layout.cells;
    if (cells == CELL_CHARACTER && !dump->has_escape && !dump->layout.lacks_offsets)
        reader_note(reader, "this is read as od -c, though it could be od -a, which drops the top "
                            "bit, or od -i; od -tx1 needs no such guess");
    bool has_words = cells == CELL_HEX_WORD || cells == CELL_OCTAL_WORD ||
                     cells == CELL_DECIMAL_WORD || cells >= CELL_UNSIGNED_WORD;
    if (has_words && !dump->order_shown)
        reader_note(reader, "the words are taken as little-endian; hexdump -C and od -tx1 need no "
                            "such guess");
    return emit_up_to(reader, dump->offset + dump->row.count);
}

const struct trace_format trace_format_dump = {
    .name = "dump",
    .state_size = sizeof(struct dump),
    .claim = claim,
    .read_header = read_header,
    .read = read_line,
    .finish = finish,
};
