/* The tables that Saleae Logic 1 and 2 and DSView export from a serial or SPI analyser. */
#include <stdio.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "formats/trace/readers/analyser_byte.h"
#include "formats/trace/readers/csv_header.h"
#include "formats/trace/timestamps.h"

struct csv {
    struct csv_header header;
    size_t time_column, analyser_column, type_column, first_data_column, data_columns;
    enum radix radix;
    struct timeline timeline;
    bool noted_error;
};

static bool recognise(const char *text)
{
    struct csv_header header;
    return csv_header_find(text, &header);
}

static bool read_header(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *text = input_text(reader->input);
    const char *line = csv_header_find(text, &csv->header);
    if (!line)
        return reader_fail(reader, text, "there is no header with a column such as Time [s]");
    for (size_t i = 0; i < csv->header.count; i++)
        if (csv->header.roles[i] >= COLUMN_SERIAL && csv->data_columns++ == 0)
            csv->first_data_column = i;
    if (!csv->data_columns)
        return reader_fail(reader, line,
                           "no column holds bytes; export the serial or SPI "
                           "analyser's results, or export the levels as VCD");
    csv->time_column = csv_column(&csv->header, COLUMN_TIME);
    csv->analyser_column = csv_column(&csv->header, COLUMN_ANALYSER);
    csv->type_column = csv_column(&csv->header, COLUMN_TYPE);
    if (csv_column(&csv->header, COLUMN_SERIAL) == CSV_MAX_COLUMNS)
        reader->header.link = VFD_LINK_SYNC;
    input_move_to(reader->input, line);
    input_skip_line(reader->input);
    return true;
}

static struct span cell(const struct csv_row *row, size_t column)
{
    return column < CSV_MAX_COLUMNS ? span_trim(row->cells[column]) : (struct span){"", 0};
}

static bool has_values(const struct csv *csv, const struct csv_row *row)
{
    for (size_t i = 0; i < csv->header.count; i++)
        if (csv->header.roles[i] >= COLUMN_SERIAL && row->cells[i].length &&
            (row->quoted[i] || cell(row, i).length))
            return true;
    return false;
}

/* Not a blank line, a comment, the header again, or an event such as SPI's "enable". */
static bool is_data_row(const struct csv *csv, const char *line, const struct csv_row *row)
{
    struct span type = cell(row, csv->type_column);
    bool is_comment = *line == '#' && (line[1] == ' ' || row->count == 1);
    return !is_comment && !at_line_end(line + strspn(line, " \t,;|\"")) &&
           !span_is(cell(row, csv->time_column), csv->header.titles[csv->time_column].text) &&
           (!type.length || span_is(type, "data") || span_is(type, "result") ||
            has_values(csv, row));
}

static bool find_value(const struct csv *csv, const struct csv_row *row, size_t column,
                       struct span *value)
{
    *value = row->cells[column];
    if (csv->header.roles[column] < COLUMN_SERIAL || span_has(*value, " bit") ||
        span_has(*value, "error"))
        return false;
    bool has_spare_cell = row->count > csv->header.count && column + 1 < row->count;
    if (!value->length && !row->quoted[column] && has_spare_cell && !row->cells[column + 1].length)
        value->length = 1; /* the separator itself */

    const char *at = value->start; /* Logic 1's search results: "MOSI: 0x1B;  MISO: 0x00" */
    scan_blanks(&at);
    if (value->length > strlen("MOSI: ") && scan_text(&at, "MOSI: "))
        *value = (struct span){at, strcspn(at + !at_line_end(at), ";\"\n") + !at_line_end(at)};

    /* With several such columns, a row need not fill them all. */
    return span_trim(*value).length || csv->data_columns == 1 ||
           (value->length && csv->radix == RADIX_ASCII);
}

static enum radix poll_radix(const struct reader *reader, const char *line)
{
    const struct csv *csv = reader->state;
    struct radix_poll poll = {0};
    struct csv_row row;
    struct span value;
    for (; *line; line = next_line(line)) {
        csv_split(line, csv->header.separator, csv->header.count, &row);
        for (size_t i = 0; i < csv->header.count && is_data_row(csv, line, &row); i++)
            if (find_value(csv, &row, i, &value) && span_trim(value).length)
                radix_vote(&poll, value);
    }
    /* Saleae always marks hex with 0x, so a bare 41 from it is decimal. */
    bool decimal = !csv->header.is_dsview && poll.votes[RADIX_DECIMAL] > poll.votes[RADIX_ASCII];
    return radix_elected(reader, &poll, decimal ? RADIX_DECIMAL : RADIX_HEX);
}

static bool is_wanted(struct reader *reader, const struct csv_row *row, size_t column)
{
    const struct csv *csv = reader->state;
    enum column_role role = csv->header.roles[column];
    struct excerpt name = span_excerpt(cell(row, csv->analyser_column));
    size_t length = strlen(name.text);
    if (!length || role != COLUMN_SERIAL)
        snprintf(name.text + length, sizeof name.text - length, "%s%.64s", length ? " " : "",
                 csv->header.titles[column].text);
    return channels_accept(reader, name.text, role != COLUMN_MISO);
}

/* Logic 2 can give ISO 8601 times, whose zone is the same throughout and so does not matter. */
static bool scan_time(struct span text, vfd_time unit, int64_t *time)
{
    const char *at = text.start;
    int64_t clock;
    if (scan_date(&at, time) && (scan_char(&at, 'T') || scan_blanks(&at)) &&
        scan_clock(&at, &clock)) {
        *time += clock;
        return true;
    }
    char number[64] = ""; /* on its own, lest the separator be taken for a decimal comma */
    memcpy(number, text.start, text.length < sizeof number ? text.length : 0);
    at = number;
    return scan_decimal(&at, unit, time) && !*at;
}

static bool take_value(struct reader *reader, const struct csv_row *row, struct span value)
{
    struct csv *csv = reader->state;
    struct span time_text = cell(row, csv->time_column);
    int64_t time;
    uint8_t byte;
    if (!scan_time(time_text, csv->header.unit, &time))
        return reader_fail(reader, time_text.start,
                           "'%s' is not a time; give the file as the "
                           "analyser exported it",
                           span_excerpt(time_text).text);
    if (!value.length || !value_read(value, csv->radix, &byte))
        return fail_not_a_value(reader, value, value.start);
    if (!emit_byte_time(reader, &csv->timeline, time, time_text.start))
        return false;
    reader_emit_byte(reader, byte);
    for (size_t i = 0; i < csv->header.count; i++)
        if (csv->header.roles[i] == COLUMN_ERROR && cell(row, i).length > 1)
            note_frame_error(reader, &csv->noted_error);
    return true;
}

static bool read_line(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *line = input_text(reader->input);
    if (!csv->radix)
        csv->radix = poll_radix(reader, line);
    if (!reader_check_line(reader))
        return false;
    struct csv_row row;
    struct span value;
    csv_split(line, csv->header.separator, csv->header.count, &row);
    size_t columns = is_data_row(csv, line, &row) ? csv->header.count : 0;
    if (columns && row.count <= csv->first_data_column)
        return reader_fail(reader, line_end(line), "the row ends before its value");
    bool taken = false;
    for (size_t i = 0; i < columns; i++) {
        if (!find_value(csv, &row, i, &value) || !is_wanted(reader, &row, i) || taken)
            continue;
        if (!take_value(reader, &row, value))
            return false;
        taken = true;
    }
    input_skip_line(reader->input);
    return true;
}

const struct trace_format trace_format_csv = {
    .name = "csv",
    .state_size = sizeof(struct csv),
    .recognise = recognise,
    .read_header = read_header,
    .read = read_line,
};
