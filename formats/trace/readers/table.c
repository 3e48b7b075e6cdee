#include "formats/trace/readers/table.h"

#include "util/minmax.h"

static const char *closing_quote(const char *opening, const char *end, char separator)
{
    for (const char *at = opening + 1; at < end; at++) {
        if (*at != '"' || *++at == '"')
            continue;
        const char *after = at + strspn(at, " ");
        return after == end || *after == separator || *at == separator ? at - 1 : NULL;
    }
    return NULL;
}

/* Between blanks, a unit in brackets stays with its title. */
static bool ends_cell(const char *at, char separator)
{
    return separator == ' ' ? isblank((unsigned char)*at) && !is_among(at[1], "([")
                            : *at == separator;
}

void table_split(const char *line, char separator, bool has_quotes, struct table_row *row)
{
    const char *at = line, *end = line_end(line);
    for (row->count = row->width = 0; at <= end && row->count < COUNT(row->cells); at++) {
        const char *opening = at + strspn(at, separator == ' ' ? " \t" : " ");
        const char *closing =
            has_quotes && *opening == '"' ? closing_quote(opening, end, separator) : NULL;
        const char *start = separator == ' ' ? opening : at;
        at = closing ? closing : start;
        while (at < end && !ends_cell(at, separator))
            at++;
        struct span cell = closing ? span_between(opening + 1, closing) : span_between(start, at);
        row->quoted[row->count] = closing;
        row->cells[row->count++] = cell;
        if (span_trim(cell).length)
            row->width = row->count;
    }
}

struct span table_cell(const struct table_row *row, size_t column)
{
    return column < row->count ? span_trim(row->cells[column])
                               : (struct span){line_end(row->cells[row->count - 1].start), 0};
}

/* A row too may begin with ; or #: where its first cell is empty, or a spreadsheet's #VALUE!. */
bool table_is_filler(const char *line)
{
    const char *at = line + strspn(line, " \t\""), *content = at + strspn(at, " \t,;|\"");
    if (*at == ';' && !at_line_end(content))
        return !strchr("0123456789+-", at[strspn(at, ";\"")]);
    if (scan_char(&content, '#')) {
        size_t length = strspn(content, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
        return !length || !(is_among(content[length], "!?") || scan_text(&content, "N/A"));
    }
    return at_line_end(content);
}

const char *table_text_after(struct span text, const char *words)
{
    for (size_t i = 0, length = strlen(words); i + length <= text.length; i++)
        if (span_is((struct span){text.start + i, length}, words))
            return text.start + i + length;
    return NULL;
}

static bool read_unit(struct span word, struct table_title *title)
{
    static const struct {
        const char *text;
        vfd_time unit;
    } prefixes[] = {{"", VFD_SECOND},  {"m", VFD_MS},      {"milli", VFD_MS},  {"u", VFD_US},
                    {"micro", VFD_US}, {"\u00B5", VFD_US}, {"\u03BC", VFD_US}, {"\xB5", VFD_US},
                    {"n", 1},          {"nano", 1}};
    static const char *const times[] = {"s", "sec", "secs", "second", "seconds", NULL};
    static const char *const voltages[] = {"V", "volt", "volts", "V DC", NULL};
    for (size_t i = 0; i < COUNT(prefixes); i++) {
        const char *at = word.start, *end = word.start + word.length;
        if (!scan_text(&at, prefixes[i].text) || at >= end)
            continue;
        bool is_time = span_is_among(span_between(at, end), times);
        if (is_time || span_is_among(span_between(at, end), voltages)) {
            title->quantity = is_time ? QUANTITY_TIME : QUANTITY_VOLTAGE;
            title->unit = prefixes[i].unit;
            return true;
        }
    }
    return false;
}

static struct span without_last(struct span text, const char *characters)
{
    while (text.length && strchr(characters, text.start[text.length - 1]))
        text.length--;
    return text;
}

struct table_title table_read_title(struct span text)
{
    static const char *const times[] = {"time", "timestamp", "t", "start_time", "start time", NULL};
    static const char *const counts[] = {"sample",   "samples",       "samplenum", "sequence",
                                         "sample #", "sample number", NULL};
    struct table_title title = {.name = text, .unit = VFD_SECOND};
    struct span bare = without_last(text, " ])");
    const char *end = bare.start + bare.length, *word = end, *at = text.start;
    while (word > text.start && !strchr(" _/[(", word[-1]))
        word--;
    struct span stem = without_last(span_between(text.start, word), " _/[(");
    bool counts_samples = span_is_among(span_between(word, end), counts);
    if (span_is_among(text, counts) || (counts_samples && span_is_among(stem, times))) {
        title = (struct table_title){{at, 0}, QUANTITY_SAMPLES, 1, false};
    } else if (scan_text(&at, "V(") && at < end) {
        title = (struct table_title){span_between(at, end), QUANTITY_VOLTAGE, VFD_SECOND, false};
    } else if (read_unit(text, &title) || span_is(text, "logic")) {
        title.name.length = 0;
    } else if (read_unit(span_between(word, end), &title)) {
        title.name = stem;
        if (stem.length > 3 && span_is((struct span){stem.start + stem.length - 3, 3}, " in"))
            title.name.length -= strlen(" in");
    }
    title.says_time = span_is_among(title.name, times);
    if (title.says_time && title.name.length > strlen("timestamp"))
        title.quantity = QUANTITY_TIME; /* Saleae's start_time is in seconds */
    return title;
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

bool table_number(struct span cell, vfd_time unit, int64_t *value)
{
    char text[64] = ""; /* on its own, lest the separator be taken for a decimal comma */
    memcpy(text, cell.start, cell.length < sizeof text ? cell.length : 0);
    const char *number = text, *rest = text;
    struct table_title own;
    if (!scan_decimal(&rest, unit, value))
        return false;
    return !*rest ||
           (read_unit(span_rest_of_line(rest), &own) ? scan_decimal(&number, own.unit, value)
                                                     : scan_wall_clock(text, value));
}
