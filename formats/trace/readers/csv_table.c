#include "formats/trace/readers/csv_table.h"

#include "util/minmax.h"

/* ---- Rows ---- */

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

void csv_split(const char *line, char separator, size_t columns, struct csv_row *row)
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
    {"address", COLUMN_ADDRESS},
    {"read", COLUMN_DIRECTION},
    {"read/write", COLUMN_DIRECTION},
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
    } units[] = {{"s", VFD_SECOND},   {"ms", VFD_MS},      {"us", VFD_US},
                 {"\u00B5s", VFD_US}, {"\u03BCs", VFD_US}, {"ns", 1}};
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
    if (!memchr(title.start, ':', title.length) || span_has(title, "bits"))
        return COLUMN_OTHER;
    if (span_has(title, "transfer"))
        return span_has(title, "MOSI") ? COLUMN_TRANSFER : COLUMN_OTHER;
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

const char *csv_header_find(const char *text, struct csv_header *header)
{
    for (int i = 0; *text && i < MAX_TITLE_LINES; text = next_line(text), i++)
        for (const char *separator = ",;\t|"; *separator && *text != '#'; separator++)
            if (read_titles(text, *separator, header))
                return text;
    return NULL;
}

size_t csv_column(const struct csv_header *header, enum column_role role)
{
    for (size_t i = 0; i < header->count; i++)
        if (header->roles[i] == role)
            return i;
    return CSV_MAX_COLUMNS;
}
