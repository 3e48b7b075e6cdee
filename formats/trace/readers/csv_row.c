#include "formats/trace/readers/csv_row.h"

#include <string.h>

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
