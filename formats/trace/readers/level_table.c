#include "formats/trace/readers/level_table.h"

#include <stdio.h>

#include "formats/trace/levels.h"
#include "util/minmax.h"

/* ---- Cells ---- */

bool table_is_filler(const char *line)
{
    const char *at = line + strspn(line, " \t\"");
    size_t length = span_rest_of_line(at).length;
    bool is_row = length > 2 && digit_value(at[length - 1]) < 2 && /* with no time, or #VALUE! */
                  (*at == ';' ? isdigit((unsigned char)at[1])
                              : at[1] != ' ' && strchr(",;\t", at[length - 2]));
    return (strchr(";#", *at) && !is_row) || at_line_end(at + strspn(at, " \t,;\""));
}

static const char *take_cell(const char *at, char separator, struct span *cell)
{
    at += strspn(at, separator == '\t' ? " " : " \t");
    bool quoted = scan_char(&at, '"');
    const char *start = at;
    if (quoted)
        at += strcspn(at, "\"\n");
    const char *quote = at;
    while (!at_line_end(at) && *at != separator && (separator != ' ' || *at != '\t'))
        at++;
    *cell = span_trim(span_between(start, quoted ? quote : at));
    return at;
}

void table_split(const char *line, char separator, struct table_row *row)
{
    row->count = 0;
    for (size_t column = 0; column <= TABLE_MAX_COLUMNS; column++, line++) {
        struct span cell;
        line = take_cell(line, separator, &cell);
        if (column < TABLE_MAX_COLUMNS)
            row->cells[column] = cell;
        if (cell.length)
            row->count = column + 1;
        if (at_line_end(line))
            return;
    }
}

int table_level(struct span cell)
{
    if (cell.length == 3 && strchr(".,", cell.start[1]) && cell.start[2] == '0')
        cell.length = 1;
    return cell.length == 1 && digit_value(*cell.start) < 2 ? *cell.start - '0' : -1;
}

/* ---- Times ---- */

static const struct {
    vfd_time unit;
    const char *names[7];
} UNITS[] = {
    {VFD_SECOND, {"s", "sec", "secs", "second", "seconds"}},
    {VFD_MS, {"ms", "msec", "millis", "milliseconds"}},
    {VFD_US, {"us", "\u00B5s", "\u03BCs", "usec", "micros", "microseconds"}},
    {1, {"ns", "nsec", "nanoseconds"}},
    {0, {"sample", "samples", "samplenum", "sample number", "sample #"}},
};

static bool find_unit(struct span name, vfd_time *unit)
{
    for (size_t i = 0; i < COUNT(UNITS); i++) {
        if (span_is_among(name, UNITS[i].names) ||
            (UNITS[i].unit == VFD_US && span_is(name, "\xB5s"))) {
            *unit = UNITS[i].unit;
            return true;
        }
    }
    return false;
}

/* A date may be followed by a time zone, which is the same all through a capture. */
static bool scan_wall_clock(const char *at, int64_t *time)
{
    int64_t date = 0;
    if (scan_date(&at, &date) && !scan_char(&at, 'T'))
        scan_blanks(&at);
    if (!scan_clock(&at, time))
        return false;
    *time += date;
    return !*at || strchr("Z+-", *at);
}

bool table_time(const struct table_layout *layout, struct span cell, int64_t *time)
{
    char text[64] = "";
    if (cell.length >= sizeof text)
        return false;
    memcpy(text, cell.start, cell.length);
    const char *number = text, *rest = text;
    vfd_time unit = layout->time_unit ? layout->time_unit : 1;
    if (!scan_decimal(&rest, unit, time))
        return false;
    if (!*rest || !layout->time_unit)
        return !*rest;
    return find_unit(span_rest_of_line(rest), &unit) ? unit && scan_decimal(&number, unit, time)
                                                     : scan_wall_clock(text, time);
}

enum title { TITLE_SIGNAL, TITLE_SAMPLES, TITLE_BARE_TIME, TITLE_TIME };

/* "Time [s]", "Time(ms)", "time_us", "t", "Timestamp", "microseconds", "Sample" */
static enum title read_title(struct span title, vfd_time *unit)
{
    struct excerpt text = span_excerpt(title);
    const char *at = text.text;
    bool says_time = scan_text(&at, "timestamp") || scan_text(&at, "time") ||
                     (scan_char(&at, 't') && !isalnum((unsigned char)*at));
    if (!says_time)
        return title.length > 2 && find_unit(title, unit) ? (*unit ? TITLE_TIME : TITLE_SAMPLES)
                                                          : TITLE_SIGNAL;
    at = title.start + (at - text.text);
    const char *end = title.start + title.length;
    while (at < end && strchr(" _/[(", *at))
        at++;
    while (end > at && strchr(" ])", end[-1]))
        end--;
    *unit = VFD_SECOND;
    if (at == end)
        return TITLE_BARE_TIME;
    if (!find_unit(span_between(at, end), unit))
        return TITLE_SIGNAL;
    return *unit ? TITLE_TIME : TITLE_SAMPLES;
}

bool table_is_index(const struct table_head *head, size_t column)
{
    if (column >= head->names.count)
        return (int)column == head->layout.time_column;
    struct span title = head->names.cells[column];
    return (int)column == head->layout.time_column || !title.length ||
           read_title(title, &(vfd_time){0}) != TITLE_SIGNAL;
}

/* Under a bare "Time", sigrok counts in the longest unit that is no longer than a sample. */
static void find_time_column(struct table_head *head)
{
    struct table_layout *layout = &head->layout;
    enum title best = TITLE_SIGNAL;
    for (size_t i = 0; i < head->names.count; i++) {
        vfd_time unit = 0;
        enum title title = read_title(head->names.cells[i], &unit);
        if (title > best) {
            best = title;
            layout->time_column = (int)i;
            layout->time_unit = unit;
        }
    }
    bool by_rate = best == TITLE_BARE_TIME && layout->by_sigrok && layout->sample_rate;
    layout->unit_is_guess = best == TITLE_BARE_TIME && !by_rate;
    while (by_rate && layout->time_unit > 1 && layout->time_unit > VFD_SECOND / layout->sample_rate)
        layout->time_unit /= 1000;
}

/* ---- The head ---- */

static const char *text_after(struct span line, const char *words)
{
    for (size_t i = 0, length = strlen(words); i + length <= line.length; i++)
        if (span_is((struct span){line.start + i, length}, words))
            return line.start + i + length;
    return NULL;
}

/* "; Samplerate: 1 MHz", and "; Channels (2/8): RX, TX", whose names it gives. */
static void read_comment(const char *at, struct table_layout *layout, const char **channels)
{
    struct span line = span_rest_of_line(at);
    const char *rate = text_after(line, "rate");
    if (rate && span_has(span_between(at, rate), "sampl"))
        layout->sample_rate = levels_parse_sample_rate(rate + strspn(rate, ":=,;\" \t"));
    layout->by_sigrok |= span_has(line, "generated by libsigrok");
    if (span_has(line, "Channels (") && text_after(line, "): "))
        *channels = text_after(line, "): ");
}

static char separator_of(const char *line)
{
    struct span text = span_rest_of_line(line);
    for (const char *each = "\t;|,"; *each; each++)
        if (memchr(text.start, *each, text.length))
            return *each;
    return ' ';
}

/* A row begins with a number. So may sigrok's titles, if its channels are called 0, 1, 2. */
static bool is_row(const char *line, const struct table_layout *layout)
{
    struct table_row row;
    table_split(line, separator_of(line), &row);
    bool has_level = false, counts_up = row.count > 2;
    for (size_t i = 0; i < row.count && i < TABLE_MAX_COLUMNS; i++) {
        has_level |= table_level(row.cells[i]) >= 0;
        counts_up &= i > 2 || (row.cells[i].length == 1 && digit_value(*row.cells[i].start) == i);
    }
    return has_level && row.cells[0].length && strchr("0123456789+-.", *row.cells[0].start) &&
           !(counts_up && layout->by_sigrok);
}

/* sigrok's titles are units by default, and its names are then in a comment. */
static void name_by_comment(struct table_head *head, const char *channels)
{
    struct table_row listed;
    table_split(channels, ',', &listed);
    size_t count = head->layout.column_count;
    if (listed.count != count && listed.count + 1 != count)
        return;
    size_t first = count - listed.count;
    if (first && !head->names.count)
        head->names.cells[0] = (struct span){"Time", 4};
    for (size_t i = first; i < count; i++)
        if (i >= head->names.count || span_is(head->names.cells[i], "logic"))
            head->names.cells[i] = listed.cells[i - first];
    head->names.count = count;
}

bool table_find_head(const char *text, size_t limit, struct table_head *head)
{
    struct table_layout *layout = &head->layout;
    const char *titles = NULL, *channels = NULL, *line = text;
    *layout = (struct table_layout){.time_column = -1};
    for (; table_is_filler(line) || !is_row(line, layout); line = next_line(line)) {
        if (!*line || (size_t)(line_end(line) - text) >= limit)
            return false;
        uint64_t rate = layout->sample_rate;
        read_comment(line, layout, &channels);
        if (!table_is_filler(line) && rate == layout->sample_rate)
            titles = line;
    }
    head->first_row = line;
    layout->separator = separator_of(line);
    table_split(line, layout->separator, &head->names);
    layout->column_count = head->names.count;
    head->names.count = 0;
    if (titles)
        table_split(titles, layout->separator, &head->names);
    if (titles && head->names.count < layout->column_count)
        return false;
    if (titles)
        layout->column_count = head->names.count;
    if (layout->column_count > TABLE_MAX_COLUMNS)
        return false;
    if (channels)
        name_by_comment(head, channels);
    find_time_column(head);
    return true;
}
