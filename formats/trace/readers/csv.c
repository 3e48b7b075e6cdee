/* The tables that Saleae Logic 1 and 2 and DSView export from an analyser: serial, SPI, I²C or
 * HD44780. */
#include "formats/trace/readers/csv.h"

#include <stdio.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "formats/trace/readers/analyser.h"
#include "formats/trace/readers/table.h"
#include "util/minmax.h"

enum role {
    ROLE_OTHER,
    ROLE_TIME,
    ROLE_ANALYSER,
    ROLE_TYPE,
    ROLE_ERROR,
    ROLE_ADDRESS,
    ROLE_DIRECTION,
    ROLE_TRANSFER, /* several bytes of MOSI, which are read if no column has them singly */
    ROLE_SERIAL,   /* from here on they hold bytes */
    ROLE_MOSI,
    ROLE_MISO,
    ROLE_COUNT
};

/* Logic 1's HD44780 analyser writes "Write,Data,0x41,..." under the one title "Value". */
enum { HD44780_DIRECTION = 1, HD44780_REGISTER, HD44780_VALUE };

struct csv {
    struct analyser analyser;
    char separator;
    size_t width, first_data_column, data_columns;
    size_t columns[ROLE_COUNT]; /* the first with each role, or NO_COLUMN */
    enum role roles[TABLE_MAX_COLUMNS + 1];
    struct excerpt titles[TABLE_MAX_COLUMNS + 1];
    vfd_time time_unit;
    bool is_dsview, is_hd44780, has_transfers, has_i2c_words;
};

/* ---- The titles ---- */

/* Their unit of time is in the title, or in a row beneath. Gives it, or 0 if they are no titles. */
static vfd_time split_titles(const char *line, char *separator, struct table_row *row)
{
    struct table_row units;
    bool may_be_titles = *line != '#' && span_has(span_rest_of_line(line), "time");
    for (const char *each = ",;\t|"; *each && may_be_titles; each++) {
        table_split(line, *separator = *each, true, row);
        table_split(next_line(line), *each, true, &units);
        for (size_t i = 0; i < row->count && row->count > 1; i++) {
            struct table_title title = table_read_title(table_cell(row, i));
            struct table_title unit =
                title.quantity ? title : table_read_title(table_cell(&units, i));
            if (title.says_time && unit.quantity == QUANTITY_TIME)
                return unit.unit;
        }
    }
    return 0;
}

/* DSView names a column after its decoder and row: "0:UART: RX/TX", "1:SPI: MOSI data". */
static enum role role_of(struct span title)
{
    static const char *const names[ROLE_COUNT][4] = {
        [ROLE_ANALYSER] = {"name", "analyzer name"},
        [ROLE_TYPE] = {"type"},
        [ROLE_ERROR] = {"error", "parity error", "framing error"},
        [ROLE_ADDRESS] = {"address"},
        [ROLE_DIRECTION] = {"read", "read/write"},
        [ROLE_SERIAL] = {"value", "data", "decoded protocol result"},
        [ROLE_MOSI] = {"mosi"},
        [ROLE_MISO] = {"miso"}};
    for (enum role role = ROLE_OTHER; role < ROLE_COUNT; role++)
        if (span_is_among(title, names[role]))
            return role;
    if (!span_has(title, ":") || span_has(title, "bits"))
        return table_read_title(title).says_time ? ROLE_TIME : ROLE_OTHER;
    if (span_has(title, "transfer"))
        return span_has(title, "MOSI") ? ROLE_TRANSFER : ROLE_OTHER;
    return span_has(title, "warning") ? ROLE_ERROR
           : span_has(title, "MOSI")  ? ROLE_MOSI
           : span_has(title, "MISO")  ? ROLE_MISO
                                      : ROLE_SERIAL;
}

bool csv_title_names_bytes(struct span title)
{
    return role_of(title) >= ROLE_TRANSFER;
}

/* Titles without a column of bytes are claimed only near the top, to be refused. */
static bool recognise(const char *text)
{
    enum { NEAR_THE_TOP = 32 };
    struct table_row row;
    for (int line = 0; *text; text = next_line(text), line++)
        for (size_t i = split_titles(text, &(char){0}, &row) ? row.count : 0; i--;)
            if (line < NEAR_THE_TOP || csv_title_names_bytes(table_cell(&row, i)))
                return true;
    return false;
}

static bool is_hd44780_row(const char *line)
{
    struct span row = span_rest_of_line(line);
    return span_has(row, ",Write,Command,") || span_has(row, ",Write,Data,");
}

static void find_columns(struct csv *csv, const struct table_row *titles, const char *rows)
{
    for (enum role role = ROLE_OTHER; role < ROLE_COUNT; role++)
        csv->columns[role] = NO_COLUMN;
    for (size_t i = csv->width = titles->count; i--;) {
        csv->titles[i] = span_excerpt(table_cell(titles, i));
        csv->roles[i] = role_of(table_cell(titles, i));
        csv->columns[csv->roles[i]] = i;
        csv->is_dsview |= csv->roles[i] && strchr(csv->titles[i].text, ':');
    }
    csv->has_transfers =
        csv->columns[ROLE_TRANSFER] != NO_COLUMN && csv->columns[ROLE_MOSI] == NO_COLUMN;
    if (csv->has_transfers)
        csv->roles[csv->columns[ROLE_TRANSFER]] = ROLE_MOSI;
    csv->is_hd44780 =
        csv->width == 2 && csv->roles[0] == ROLE_TIME && scan_finds_line(rows, is_hd44780_row);
    if (csv->is_hd44780) {
        csv->roles[HD44780_DIRECTION] = ROLE_OTHER;
        csv->roles[HD44780_VALUE] = ROLE_SERIAL;
        csv->titles[HD44780_VALUE] = csv->titles[HD44780_DIRECTION];
        csv->width = HD44780_VALUE + 1;
    }
    csv->has_i2c_words = scan_finds_line(rows, analyser_i2c_has_words);
    for (size_t i = 0; i < csv->width; i++)
        if (csv->roles[i] >= ROLE_SERIAL && csv->data_columns++ == 0)
            csv->first_data_column = i;
}

static vfd_link link_of(const struct csv *csv)
{
    if (csv->is_hd44780)
        return VFD_LINK_PARALLEL;
    if (csv->has_i2c_words || csv->columns[ROLE_ADDRESS] != NO_COLUMN)
        return VFD_LINK_I2C;
    return csv->columns[ROLE_SERIAL] == NO_COLUMN ? VFD_LINK_SYNC : VFD_LINK_DEFAULT;
}

static bool read_header(struct reader *reader)
{
    struct csv *csv = reader->state;
    struct table_row titles;
    const char *line = reader->input->text;
    for (; !(csv->time_unit = split_titles(line, &csv->separator, &titles)); line = next_line(line))
        if (!*line)
            return reader_fail(reader, reader->input->text,
                               "there is no header with a column such as Time [s]");
    if (titles.count > TABLE_MAX_COLUMNS)
        return reader_fail(reader, line,
                           "there are more columns than the limit of %d; export fewer",
                           TABLE_MAX_COLUMNS);
    find_columns(csv, &titles, next_line(line));
    if (!csv->data_columns)
        return reader_fail(reader, line,
                           "no column holds bytes, levels or voltages; export the serial or SPI "
                           "analyser's results, or the lines themselves");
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

/* ---- The rows ---- */

/* Analysers write a quote or a comma as a value without any quoting, and spreadsheets quote
 * properly. The number of columns tells which it is. */
static void split_row(const struct csv *csv, const char *line, struct table_row *row)
{
    table_split(line, csv->separator, true, row);
    for (size_t i = 0; row->count < csv->width && i < row->count; i++)
        if (row->quoted[i] && row->cells[i].length == 1 && *row->cells[i].start == csv->separator)
            table_split(line, csv->separator, false, row);
}

static struct span cell(const struct csv *csv, const struct table_row *row, enum role role)
{
    return table_cell(row, csv->columns[role]);
}

static bool has_values(const struct csv *csv, const struct table_row *row)
{
    for (size_t i = 0; i < csv->width && i < row->count; i++)
        if (csv->roles[i] >= ROLE_SERIAL && row->cells[i].length &&
            (row->quoted[i] || table_cell(row, i).length))
            return true;
    return false;
}

/* Not a blank line, a comment, the titles or their units, or an event such as SPI's "enable". */
static bool is_data_row(const struct csv *csv, const char *line, const struct table_row *row)
{
    struct span type = cell(csv, row, ROLE_TYPE), time = cell(csv, row, ROLE_TIME);
    bool is_title = (span_is(time, "-") && !csv->analyser.timestamps.started) ||
                    (!isdigit((unsigned char)*time.start) && table_read_title(time).quantity);
    bool is_empty = *line == ';' ? !row->width || line[1] == ' ' : table_is_filler(line);
    return !is_title && !is_empty &&
           (!type.length || span_is(type, "data") || span_is(type, "result") ||
            span_is(type, "address") || has_values(csv, row));
}

static bool find_value(const struct csv *csv, const struct table_row *row, size_t column,
                       struct span *value)
{
    *value = column < row->count ? row->cells[column] : table_cell(row, column);
    if (csv->roles[column] < ROLE_SERIAL || span_has(*value, " bit") || span_has(*value, "error"))
        return false;
    bool has_spare_cell = row->count > csv->width && column + 1 < row->count;
    if (!value->length && has_spare_cell && !row->quoted[column] && !row->cells[column + 1].length)
        value->length = 1; /* the separator itself */

    const char *at = value->start; /* Logic 1's search results: "MOSI: 0x1B;  MISO: 0x00" */
    scan_blanks(&at);
    if (value->length > strlen("MOSI: ") && scan_text(&at, "MOSI: "))
        *value = (struct span){at, strcspn(at + !at_line_end(at), ";\"\n") + !at_line_end(at)};

    /* With several such columns, a row need not fill them all. */
    return span_trim(*value).length || csv->data_columns == 1 ||
           (value->length && csv->analyser.radix == RADIX_ASCII);
}

/* Saleae always marks hex with 0x, so a bare 41 from it is decimal. */
static void infer_radix(struct reader *reader, const char *line)
{
    struct csv *csv = reader->state;
    const size_t *readable = csv->analyser.readable;
    struct table_row row;
    struct span value;
    if (csv->has_transfers || csv->has_i2c_words) {
        csv->analyser.radix = csv->has_transfers || csv->is_dsview ? RADIX_HEX : RADIX_DECIMAL;
        return;
    }
    for (; *line; line = next_line(line)) {
        split_row(csv, line, &row);
        for (size_t i = 0; i < csv->width && is_data_row(csv, line, &row); i++)
            if (find_value(csv, &row, i, &value) && span_trim(value).length)
                analyser_count_value(&csv->analyser, value);
    }
    bool is_decimal = !csv->is_dsview && readable[RADIX_DECIMAL] > readable[RADIX_ASCII];
    analyser_choose_radix(reader, is_decimal ? RADIX_DECIMAL : RADIX_HEX);
}

static bool is_wanted(struct reader *reader, const struct table_row *row, size_t column)
{
    const struct csv *csv = reader->state;
    enum role role = csv->roles[column];
    struct excerpt name = span_excerpt(cell(csv, row, ROLE_ANALYSER));
    size_t length = strlen(name.text);
    if (!length || role != ROLE_SERIAL)
        snprintf(name.text + length, sizeof name.text - length, "%s%.64s", length ? " " : "",
                 csv->titles[column].text);
    return channels_accept(reader, name.text, role != ROLE_MISO);
}

/* Reading the busy flag changes nothing, so it is left out. */
static void emit_bus_cycle(struct reader *reader, const struct table_row *row, uint8_t byte)
{
    bool is_data = span_is(table_cell(row, HD44780_REGISTER), "data");
    bool is_read = span_is(table_cell(row, HD44780_DIRECTION), "read");
    vfd_action action = is_read ? VFD_READ : is_data ? VFD_DATA : VFD_COMMAND;
    if (is_data || !is_read)
        reader_emit(reader,
                    (struct trace_event){.kind = TRACE_ACTION, .action = action, .value = byte});
}

static bool emit_value(struct reader *reader, const struct table_row *row, struct span value)
{
    const struct csv *csv = reader->state;
    uint8_t byte = 0;
    if (csv->has_transfers)
        return !span_trim(value).length || analyser_emit_values(reader, span_trim(value));
    if (!value.length)
        return analyser_fail_not_a_byte(reader, value);
    if (!analyser_read_byte(reader, value, &byte))
        return false;
    if (csv->is_hd44780)
        emit_bus_cycle(reader, row, byte);
    else
        reader_emit_byte(reader, byte);
    return true;
}

static bool take_value(struct reader *reader, const struct table_row *row, struct span value)
{
    struct csv *csv = reader->state;
    struct span time_text = cell(csv, row, ROLE_TIME);
    int64_t time;
    if (!table_number(time_text, csv->time_unit, &time))
        return reader_fail(reader, time_text.start,
                           "'%s' is not a time; give the file as the "
                           "analyser exported it",
                           span_excerpt(time_text).text);
    if (!timestamps_byte_time(reader, &csv->analyser.timestamps, time, time_text.start) ||
        !emit_value(reader, row, value))
        return false;
    for (size_t i = 0; i < csv->width; i++)
        if (csv->roles[i] == ROLE_ERROR && table_cell(row, i).length > 1)
            analyser_note_frame_error(reader);
    return true;
}

/* Logic 1 has the address in every row, and Logic 2 in a row of its own. */
static bool take_address(struct reader *reader, const struct table_row *row)
{
    struct span address = cell(reader->state, row, ROLE_ADDRESS);
    struct span direction = cell(reader->state, row, ROLE_DIRECTION);
    return !address.length ||
           analyser_i2c_call(reader, address,
                             span_is(direction, "read") || span_is(direction, "true"));
}

/* On I²C a value may be for another device, or be missing where the address was not answered. */
static bool take_cell(struct reader *reader, const struct table_row *row, struct span value)
{
    struct csv *csv = reader->state;
    if (reader->header.link != VFD_LINK_I2C)
        return take_value(reader, row, value);
    if (csv->has_i2c_words && !analyser_i2c_read_words(reader, &value))
        return false;
    return !value.length || !analyser_i2c_accept(&csv->analyser) || take_value(reader, row, value);
}

static bool read_line(struct reader *reader, const char *line)
{
    struct csv *csv = reader->state;
    if (!csv->analyser.radix)
        infer_radix(reader, line);
    if (!reader_check_line(reader))
        return false;
    struct table_row row;
    struct span value;
    split_row(csv, line, &row);
    size_t columns = is_data_row(csv, line, &row) ? csv->width : 0;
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

const struct trace_format trace_format_csv = {
    .name = "csv",
    .state_size = sizeof(struct csv),
    .times_transfers = true,
    .recognise = recognise,
    .read_header = read_header,
    .start = start,
    .read = read_line,
    .finish = analyser_finish,
};
