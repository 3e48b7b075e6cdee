#include "formats/trace/readers/csv_header.h"

#include <string.h>

#include "util/minmax.h"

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
