/* The tables that Saleae Logic 1 and 2 and DSView export from an analyser: serial, SPI, I²C or
 * HD44780. */
#include <stdio.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "formats/trace/readers/analyser_i2c.h"
#include "formats/trace/readers/csv_table.h"
#include "formats/trace/readers/level_table.h"

/* Logic 1's HD44780 analyser writes "Write,Data,0x41,..." under the one title "Value". */
enum { HD44780_DIRECTION = 1, HD44780_REGISTER, HD44780_VALUE };

struct csv {
    struct csv_header header;
    size_t time_column, analyser_column, type_column, first_data_column, data_columns;
    enum radix radix;
    struct timestamps timestamps;
    size_t address_column, direction_column;
    bool is_hd44780, has_transfers, has_i2c_words;
    struct analyser_i2c i2c;
    bool noted_error;
};

static bool recognise(const char *text)
{
    return csv_header_find(text, &(struct csv_header){0});
}

static bool is_hd44780_row(const char *line)
{
    struct span row = span_rest_of_line(line);
    return span_has(row, ",Write,Command,") || span_has(row, ",Write,Data,");
}

static void find_columns(struct csv *csv, const char *rows)
{
    struct csv_header *header = &csv->header;
    size_t transfer = csv_column(header, COLUMN_TRANSFER);
    csv->has_transfers =
        transfer < CSV_MAX_COLUMNS && csv_column(header, COLUMN_MOSI) == CSV_MAX_COLUMNS;
    if (csv->has_transfers)
        header->roles[transfer] = COLUMN_MOSI;
    csv->is_hd44780 = header->count == 2 && header->roles[0] == COLUMN_TIME &&
                      scan_finds_line(rows, is_hd44780_row);
    if (csv->is_hd44780) {
        header->roles[HD44780_DIRECTION] = header->roles[HD44780_REGISTER] = COLUMN_OTHER;
        header->roles[HD44780_VALUE] = COLUMN_SERIAL;
        header->titles[HD44780_VALUE] = header->titles[HD44780_DIRECTION];
        header->count = HD44780_VALUE + 1;
    }
    csv->has_i2c_words = scan_finds_line(rows, analyser_i2c_has_words);
    for (size_t i = 0; i < header->count; i++)
        if (header->roles[i] >= COLUMN_SERIAL && csv->data_columns++ == 0)
            csv->first_data_column = i;
    csv->time_column = csv_column(header, COLUMN_TIME);
    csv->analyser_column = csv_column(header, COLUMN_ANALYSER);
    csv->type_column = csv_column(header, COLUMN_TYPE);
    csv->address_column = csv_column(header, COLUMN_ADDRESS);
    csv->direction_column = csv_column(header, COLUMN_DIRECTION);
}

static vfd_link link_of(const struct csv *csv)
{
    if (csv->is_hd44780)
        return VFD_LINK_PARALLEL;
    if (csv->has_i2c_words || csv->address_column < CSV_MAX_COLUMNS)
        return VFD_LINK_I2C;
    return csv_column(&csv->header, COLUMN_SERIAL) == CSV_MAX_COLUMNS ? VFD_LINK_SYNC
                                                                      : VFD_LINK_DEFAULT;
}

static bool read_header(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *text = reader->input->text;
    const char *line = csv_header_find(text, &csv->header);
    if (!line)
        return reader_fail(reader, text, "there is no header with a column such as Time [s]");
    find_columns(csv, next_line(line));
    if (!csv->data_columns && csv->header.count == CSV_MAX_COLUMNS)
        return reader_fail(reader, line,
                           "there are too many columns: bytes must be in the first %d, and a "
                           "table of levels may have %d; export fewer",
                           CSV_MAX_COLUMNS, TABLE_MAX_COLUMNS);
    if (!csv->data_columns)
        return reader_fail(reader, line,
                           "no column holds bytes; export the serial or SPI "
                           "analyser's results, or export the levels as VCD");
    reader->header.link = link_of(csv);
    analyser_choose_link(reader);
    input_move_to(reader->input, line);
    input_skip_line(reader->input);
    return true;
}

static bool start(struct reader *reader)
{
    const struct csv *csv = reader->state;
    return !csv->is_hd44780 || reader->module->inputs & VFD_PIN_RS ||
           error_set(reader->error,
                     "%s: this is the traffic of an HD44780's bus, and %s has no RS line on this "
                     "link; give -m gu128x32f-7806a, and no --link",
                     reader->name, reader->module->name);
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
            span_is(type, "address") || has_values(csv, row));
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

static enum radix infer_radix(const struct reader *reader, const char *line)
{
    const struct csv *csv = reader->state;
    struct radix_counts counts = {0};
    struct csv_row row;
    struct span value;
    if (csv->has_transfers || (csv->has_i2c_words && csv->header.is_dsview))
        return RADIX_HEX;
    if (csv->has_i2c_words)
        return RADIX_DECIMAL;
    for (; *line; line = next_line(line)) {
        csv_split(line, csv->header.separator, csv->header.count, &row);
        for (size_t i = 0; i < csv->header.count && is_data_row(csv, line, &row); i++)
            if (find_value(csv, &row, i, &value) && span_trim(value).length)
                analyser_count_radixes(&counts, value);
    }
    /* Saleae always marks hex with 0x, so a bare 41 from it is decimal. */
    bool decimal =
        !csv->header.is_dsview && counts.readable[RADIX_DECIMAL] > counts.readable[RADIX_ASCII];
    return analyser_best_radix(reader, &counts, decimal ? RADIX_DECIMAL : RADIX_HEX);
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

static bool emit_transfer(struct reader *reader, struct span values)
{
    const char *at = values.start, *end = at + values.length;
    for (scan_blanks(&at); at < end; scan_blanks(&at)) {
        const char *stop = memchr(at, ' ', (size_t)(end - at));
        struct span value = span_between(at, stop ? stop : end);
        uint8_t byte;
        if (!analyser_read_byte(value, RADIX_HEX, &byte))
            return analyser_fail_not_a_byte(reader, value, at);
        reader_emit_byte(reader, byte);
        at += value.length;
    }
    return true;
}

/* Reading the busy flag changes nothing, so it is left out. */
static void emit_bus_cycle(struct reader *reader, const struct csv_row *row, uint8_t byte)
{
    bool is_data = span_is(cell(row, HD44780_REGISTER), "data");
    bool is_read = span_is(cell(row, HD44780_DIRECTION), "read");
    vfd_action action = is_read ? VFD_READ : is_data ? VFD_DATA : VFD_COMMAND;
    if (is_data || !is_read)
        reader_emit(reader,
                    (struct trace_event){.kind = TRACE_ACTION, .action = action, .value = byte});
}

static bool emit_value(struct reader *reader, const struct csv_row *row, struct span value)
{
    const struct csv *csv = reader->state;
    uint8_t byte;
    if (csv->has_transfers)
        return emit_transfer(reader, value);
    if (!value.length || !analyser_read_byte(value, csv->radix, &byte))
        return analyser_fail_not_a_byte(reader, value, value.start);
    if (csv->is_hd44780)
        emit_bus_cycle(reader, row, byte);
    else
        reader_emit_byte(reader, byte);
    return true;
}

static bool take_value(struct reader *reader, const struct csv_row *row, struct span value)
{
    struct csv *csv = reader->state;
    struct span time_text = cell(row, csv->time_column);
    int64_t time;
    if (!scan_time(time_text, csv->header.unit, &time))
        return reader_fail(reader, time_text.start,
                           "'%s' is not a time; give the file as the "
                           "analyser exported it",
                           span_excerpt(time_text).text);
    if (!timestamps_byte_time(reader, &csv->timestamps, time, time_text.start) ||
        !emit_value(reader, row, value))
        return false;
    for (size_t i = 0; i < csv->header.count; i++)
        if (csv->header.roles[i] == COLUMN_ERROR && cell(row, i).length > 1)
            analyser_note_frame_error(reader, &csv->noted_error);
    return true;
}

/* Logic 1 has the address in every row, and Logic 2 in a row of its own. */
static bool take_address(struct reader *reader, const struct csv_row *row)
{
    struct csv *csv = reader->state;
    struct span address = cell(row, csv->address_column);
    struct span direction = cell(row, csv->direction_column);
    if (!address.length)
        return true;
    return analyser_i2c_call(reader, &csv->i2c, address, csv->radix,
                             span_is(direction, "read") || span_is(direction, "true"));
}

/* On I²C a value may be for another device, or be missing where the address was not answered. */
static bool take_cell(struct reader *reader, const struct csv_row *row, struct span value)
{
    struct csv *csv = reader->state;
    if (reader->header.link != VFD_LINK_I2C)
        return take_value(reader, row, value);
    if (csv->has_i2c_words && !analyser_i2c_read_words(reader, &csv->i2c, &value, csv->radix))
        return false;
    return !value.length || !analyser_i2c_accept(&csv->i2c) || take_value(reader, row, value);
}

static bool read_line(struct reader *reader, const char *line)
{
    struct csv *csv = reader->state;
    if (!csv->radix)
        csv->radix = infer_radix(reader, line);
    if (!reader_check_line(reader))
        return false;
    struct csv_row row;
    struct span value;
    csv_split(line, csv->header.separator, csv->header.count, &row);
    size_t columns = is_data_row(csv, line, &row) ? csv->header.count : 0;
    if (columns && row.count <= csv->first_data_column)
        return reader_fail(reader, line_end(line), "the row ends before its value");
    if (columns && !take_address(reader, &row))
        return false;
    bool taken = false;
    for (size_t i = 0; i < columns; i++) {
        if (!find_value(csv, &row, i, &value) || !is_wanted(reader, &row, i) || taken)
            continue;
        if (!take_cell(reader, &row, value))
            return false;
        taken = true;
    }
    input_skip_line(reader->input);
    return true;
}

static bool finish(struct reader *reader)
{
    analyser_i2c_finish(reader, &((const struct csv *)reader->state)->i2c);
    return true;
}

const struct trace_format trace_format_csv = {
    .name = "csv",
    .state_size = sizeof(struct csv),
    .times_transfers = true,
    .recognise = recognise,
    .read_header = read_header,
    .start = start,
    .read = read_line,
    .finish = finish,
};
