/* The tables that Saleae Logic 1 and 2 and DSView export from a serial or SPI analyser. */
#include <stdio.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "formats/trace/readers/analyser_byte.h"
#include "util/minmax.h"

/* ---- Rows ---- */

enum { CSV_MAX_COLUMNS = 32 };

/* Analysers write a quote or a comma as a value without any quoting, and spreadsheets quote
 * properly. The number of columns tells which it is. */
struct csv_row {
    struct span cells[CSV_MAX_COLUMNS]; /* without their quotes; empty past `count` */
    bool quoted[CSV_MAX_COLUMNS];
    size_t count;
};

static const char *closing_quote(const char *opening, const char *end, char separator)
{
    for (const char *at = opening + 1; at < end; at++) {
        if (*at != '"' || *++at == '"')
            continue;
        const char *after = at + strspn(at, " ");
        return after == end || *after == separator ? at - 1 : NULL;
    }
    return NULL;
}

static void split(const char *at, char separator, bool quotes, struct csv_row *row)
{
    const char *end = line_end(at);
    for (row->count = 0; at <= end && row->count < CSV_MAX_COLUMNS; row->count++) {
        const char *opening = at + strspn(at, " ");
        const char *closing =
            quotes && *opening == '"' ? closing_quote(opening, end, separator) : NULL;
        const char *rest = closing ? closing : at;
        const char *stop = memchr(rest, separator, (size_t)(end - rest));
        if (!stop)
            stop = end;
        row->cells[row->count] =
            closing ? span_between(opening + 1, closing) : span_between(at, stop);
        row->quoted[row->count] = closing;
        at = stop + 1;
    }
    for (size_t i = row->count; i < CSV_MAX_COLUMNS; i++) {
        row->cells[i] = (struct span){end, 0};
        row->quoted[i] = false;
    }
}

/* `columns` is 0 for the header. */
static void csv_split(const char *line, char separator, size_t columns, struct csv_row *row)
{
    split(line, separator, true, row);
    for (size_t i = 0; row->count < columns && i < row->count; i++) {
        struct span cell = row->cells[i];
        if (row->quoted[i] && cell.length == 1 && *cell.start == separator) {
            split(line, separator, false, row);
            return;
        }
    }
}

/* ---- The header ---- */

enum column_role {
    COLUMN_OTHER,
    COLUMN_TIME,
    COLUMN_ANALYSER,
    COLUMN_TYPE,
    COLUMN_ERROR,
    COLUMN_SERIAL, /* from here on they hold bytes */
    COLUMN_MOSI,
    COLUMN_MISO
};

struct csv_header {
    char separator;
    size_t count;
    enum column_role roles[CSV_MAX_COLUMNS];
    struct excerpt titles[CSV_MAX_COLUMNS];
    vfd_time unit;
    bool is_dsview;
};

enum { MAX_TITLE_LINES = 32 };

static const struct {
    const char *title;
    enum column_role role;
} known_titles[] = {
    {"name", COLUMN_ANALYSER},
    {"analyzer name", COLUMN_ANALYSER},
    {"type", COLUMN_TYPE},
    {"error", COLUMN_ERROR},
    {"parity error", COLUMN_ERROR},
    {"framing error", COLUMN_ERROR},
    {"value", COLUMN_SERIAL},
    {"data", COLUMN_SERIAL},
    {"mosi", COLUMN_MOSI},
    {"miso", COLUMN_MISO},
    {"decoded protocol result", COLUMN_SERIAL},
};

/* start_time, or Time with its unit in brackets. Gives 0 for any other title. */
static vfd_time time_unit(struct span title)
{
    static const struct {
        const char *name;
        vfd_time length;
    } units[] = {{"s", VFD_SECOND}, {"ms", VFD_MS}, {"us", VFD_US}, {"ns", 1}};
    const char *at = title.start;
    if (span_is(title, "start_time") || span_is(title, "start time"))
        return VFD_SECOND;
    if (!scan_text(&at, "time"))
        return 0;
    at += strspn(at, " _[(");
    for (size_t i = 0; i < COUNT(units); i++)
        if (scan_keyword(&at, units[i].name))
            return units[i].length;
    return 0;
}

/* DSView names a column after its decoder and row: "0:UART: RX/TX", "1:SPI: MOSI data". */
static enum column_role dsview_role(struct span title)
{
    if (!memchr(title.start, ':', title.length) || span_has(title, "bits") ||
        span_has(title, "transfer"))
        return COLUMN_OTHER;
    if (span_has(title, "warning"))
        return COLUMN_ERROR;
    return span_has(title, "MOSI")   ? COLUMN_MOSI
           : span_has(title, "MISO") ? COLUMN_MISO
                                     : COLUMN_SERIAL;
}

static void add_column(struct csv_header *header, struct span title)
{
    enum column_role role = dsview_role(title);
    header->is_dsview |= role != COLUMN_OTHER;
    for (size_t i = 0; i < COUNT(known_titles); i++)
        if (span_is(title, known_titles[i].title))
            role = known_titles[i].role;
    if (!header->unit && (header->unit = time_unit(title)))
        role = COLUMN_TIME;
    header->titles[header->count] = span_excerpt(title);
    header->roles[header->count++] = role;
}

static bool read_titles(const char *line, char separator, struct csv_header *header)
{
    struct csv_row row;
    csv_split(line, separator, 0, &row);
    header->separator = separator;
    header->count = header->unit = 0;
    header->is_dsview = false;
    for (size_t i = 0; i < row.count; i++)
        add_column(header, span_trim(row.cells[i]));
    return header->unit && header->count > 1;
}

/* Finds the header among the first lines, and returns where it is, or NULL. */
static const char *csv_header_find(const char *text, struct csv_header *header)
{
    for (int i = 0; *text && i < MAX_TITLE_LINES; text = next_line(text), i++)
        for (const char *separator = ",;\t|"; *separator && *text != '#'; separator++)
            if (read_titles(text, *separator, header))
                return text;
    return NULL;
}

/* The first column with that role, or CSV_MAX_COLUMNS. */
static size_t csv_column(const struct csv_header *header, enum column_role role)
{
    for (size_t i = 0; i < header->count; i++)
        if (header->roles[i] == role)
            return i;
    return CSV_MAX_COLUMNS;
}

/* ---- The reader ---- */

struct csv {
    struct csv_header header;
    size_t time_column, analyser_column, type_column, first_data_column, data_columns;
    enum radix radix;
    struct timestamps timestamps;
    bool noted_error;
};

static bool recognise(const char *text)
{
    return csv_header_find(text, &(struct csv_header){0});
}

static bool read_header(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *text = reader->input->text;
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

static enum radix infer_radix(const struct reader *reader, const char *line)
{
    const struct csv *csv = reader->state;
    struct radix_counts counts = {0};
    struct csv_row row;
    struct span value;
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
    if (!value.length || !analyser_read_byte(value, csv->radix, &byte))
        return analyser_fail_not_a_byte(reader, value, value.start);
    if (!timestamps_byte_time(reader, &csv->timestamps, time, time_text.start))
        return false;
    reader_emit_byte(reader, byte);
    for (size_t i = 0; i < csv->header.count; i++)
        if (csv->header.roles[i] == COLUMN_ERROR && cell(row, i).length > 1)
            analyser_note_frame_error(reader, &csv->noted_error);
    return true;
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
