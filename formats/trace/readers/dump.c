/* The dumps of xxd, hexdump and od: rows with offsets, in which * stands for repeats of a row. */
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/dump_layout.h"

enum { MAX_SQUEEZED_MIB = 64 };

struct dump {
    struct dump_layout layout;
    struct row row;    /* the last */
    uint64_t offset;   /* of that row */
    uint64_t position; /* of the next byte to emit */
    uint64_t expanded; /* by all the squeezes so far */
    size_t offset_digits;
    bool squeezed;
    bool order_shown; /* that words are little-endian */
};

static bool recognise(const char *text)
{
    return dump_find(text);
}

static bool read_header(struct reader *reader)
{
    struct dump *dump = reader->state;
    const char *first_row = dump_find(input_text(reader->input));
    if (first_row)
        input_move_to(reader->input, first_row);
    dump->layout = dump_layout_of(input_text(reader->input));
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
    for (int i = 0; i < READER_MAX_BYTES - ROW_MAX_BYTES && dump->position < end; i++)
        reader_emit_byte(reader,
                         dump->row.bytes[(dump->position++ - dump->offset) % dump->row.count]);
    return dump->position >= end;
}

/* What the last offset cuts off a word is padding, and so zero. */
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
    if (!scan_row(&at, dump->layout.cells, &dump->row))
        return reader_fail(reader, at,
                           "cannot read this part of the row; make the dump with xxd, "
                           "hexdump -C or od -tx1");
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
        span_trim(span_between(at, line_end(at))).length == 0 &&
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
        return fail_lost_repeats(reader, at);
    return emit_up_to(reader, dump->offset + dump->row.count) &&
           take_row(reader, dump->position, at);
}

static bool read_line(struct reader *reader)
{
    struct dump *dump = reader->state;
    const char *line = input_text(reader->input), *at = line;
    struct span digits;
    if (!reader_check_line(reader))
        return false;
    if (dump->layout.lacks_offsets)
        return read_bare_row(reader, at);
    if (scan_offset(&at, &digits))
        return read_row(reader, digits, at);

    scan_blanks(&at);
    bool repeats = span_is(span_trim(span_between(at, line_end(at))), "*") && dump->row.count;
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
        return reader_fail(reader, input_text(reader->input),
                           "the dump ends in *, with no offset "
                           "to say how often the row repeats; make it again with -v");
    if (dump->layout.cells == CELL_HEX_WORD && !dump->order_shown)
        reader_note(reader, "the words are taken as little-endian; hexdump -C and od -tx1 need no "
                            "such guess");
    return emit_up_to(reader, dump->offset + dump->row.count);
}

const struct trace_format trace_format_dump = {
    .name = "dump",
    .state_size = sizeof(struct dump),
    .recognise = recognise,
    .read_header = read_header,
    .read = read_line,
    .finish = finish,
};
