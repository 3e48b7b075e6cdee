/* The log of pyserial's spy:// ports: "000000.251 TX   0000  1F 24 0A  .$." */
#include "formats/trace/literals.h"
#include "formats/trace/reader.h"
#include "formats/trace/readers/dump_row.h"

struct spy {
    struct timestamps timestamps;
    uint64_t next_offset;
};

static bool scan_head(const char **at, int64_t *time, struct span *label)
{
    while (scan_text(at, "\033[")) {
        *at += count_digits(*at, 10);
        scan_char(at, 'm');
    }
    size_t decimal_digits = count_digits(*at, 10);
    return decimal_digits >= 6 &&
           count_digits(*at + decimal_digits + !!(*at)[decimal_digits], 10) == 3 &&
           scan_decimal(at, VFD_SECOND, time) && scan_blanks(at) && scan_token(at, label);
}

static bool is_spy_line(const char *at)
{
    static const char *const labels[] = {"TX", "RX", "Q-TX", "Q-RX", "RTS", "DTR", "CTS", NULL};
    struct span label;
    return scan_head(&at, &(int64_t){0}, &label) && span_is_among(label, labels);
}

static bool read_row(struct reader *reader, int64_t time, const char *at)
{
    struct spy *spy = reader->state;
    const char *start = at;
    uint64_t offset;
    struct dump_row row;
    if (!scan_number(&at, 16, &offset) || !dump_row_scan(&at, CELL_HEX_BYTE, &row))
        return literal_fail_not_hex(reader, at);
    if (offset != 0 && offset != spy->next_offset && spy->timestamps.started)
        return reader_fail(reader, start,
                           "this offset does not follow from the row before, so "
                           "bytes are missing; give the whole log");
    spy->next_offset = offset + row.count;
    if (!timestamps_elapsed(reader, &spy->timestamps, time, reader->input->text))
        return false;
    reader_emit_bytes(reader, row.bytes, row.count);
    return true;
}

/* The log goes to standard error by default, so the program's own lines may be among it. */
static bool read_line(struct reader *reader, const char *at)
{
    int64_t time;
    struct span label;
    if (scan_head(&at, &time, &label) && scan_blanks(&at) && *at != '<') {
        bool sent = span_is(label, "TX");
        if ((sent || span_is(label, "RX")) && channels_accept(reader, sent ? "TX" : "RX", sent) &&
            !(reader_check_line(reader) && read_row(reader, time, at)))
            return false;
    }
    input_skip_line(reader->input);
    return true;
}

const struct trace_format trace_format_spy = {
    .name = "spy",
    .state_size = sizeof(struct spy),
    .recognise_line = is_spy_line,
    .skips_space = true,
    .read = read_line,
};
