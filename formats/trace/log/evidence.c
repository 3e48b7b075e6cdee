#include "formats/trace/log/evidence.h"

#include "formats/trace/literals.h"
#include "formats/trace/log/prefix.h"
#include "util/minmax.h"

/* A timetable's times are to the second at most, and have no brackets. */
static bool begins_with_stamp(const char *line)
{
    struct prefix prefix = prefix_begin(line);
    struct stamp stamp = {0};
    const char *end = prefix.at;
    if (!scan_stamp(&end, &stamp) || !stamp.has_time || at_line_end(end + strspn(end, "]) ")))
        return false;
    if (is_among(*end, "])"))
        return stamp.has_fraction || end - prefix.at >= (ptrdiff_t)strlen("09:14:05");
    return stamp.has_fraction && end - prefix.at >= (ptrdiff_t)strlen("09:14:05.1");
}

/* "Log started on Mar 9 09:14:05", or "WRITE Length 3: .Hi" */
static bool tells_of_traffic(const char *line)
{
    struct prefix prefix = prefix_begin(line);
    while (prefix_advance(&prefix))
        continue;
    bool has_direction = prefix.label.direction && !prefix.label.is_arrow;
    bool is_titled = span_is_listed((struct span){"log", 3}, prefix.label.words);
    return prefix.stamp.has_time &&
           (prefix.stamp.days[0] ? has_direction || is_titled : has_direction && prefix.has_length);
}

/* "Jun 30 08:00:00 till pos: ready", ESP-IDF's "I (30) pos: ready", or a time such as 0.00125. */
static bool is_record(const char *line)
{
    struct prefix prefix = prefix_begin(line);
    while (!prefix.stamp.has_time && prefix_advance(&prefix))
        continue;
    if (!prefix.stamp.has_time || at_line_end(prefix.at))
        return prefix.stamp.has_fraction && !prefix.word_count;
    return (prefix.stamp.days[0] || line[2] == '(') && span_has(span_rest_of_line(prefix.at), ": ");
}

static bool begins_records(const char *line)
{
    return is_record(line) && is_record(next_line(line));
}

/* In prose a blank and a word follow a comma. A blank stands for any gap of several. */
static size_t count_cells(const char *at, char separator)
{
    size_t count = 1;
    scan_blanks(&at);
    for (bool is_quoted = false; !at_line_end(at); at++) {
        is_quoted ^= *at == '"';
        if (*at == separator && !is_quoted && !at_line_end(at + 1))
            count += separator == ' ' ? at[-1] == ' ' && at[1] != ' '
                                      : separator == '|' || at[1] != ' ' || !isalpha(at[2] & 0x7F);
    }
    return count;
}

/* Every line has as many cells, but for a last that may be cut short. Text for the glass is set
 * out with tabs and blanks too, but in few columns, and with no titles above its figures. */
static bool is_table(const char *text, char separator)
{
    while (is_among(*text, "#;\n"))
        text = next_line(text);
    size_t columns = count_cells(text, separator), rows = 0;
    for (const char *line = text; *line; line = next_line(line)) {
        bool has_figure = !at_line_end(line + strcspn(line, "0123456789\n"));
        bool fits = count_cells(line, separator) == columns &&
                    (separator != ' ' || has_figure == (line != text));
        if (!fits && *line != '\n' && *line_end(line))
            return false;
        rows += fits;
    }
    return columns >= (isblank(separator) ? 3U : 2U) && rows >= (separator == ' ' ? 3U : 2U) &&
           rows * columns >= 6;
}

static bool is_json(const char *text)
{
    const char *first = text + strspn(text, "[{ \t\n");
    return *first == '"' && memchr(text, '{', (size_t)(first - text)) && strstr(first, "\":");
}

/* More bytes, or more figures without words, than anyone would put on the glass. */
static bool is_full_of_bytes(const char *at)
{
    size_t words = 0, figures = 0, bytes = 0;
    for (struct span word, digits; *at; at += !word.length) {
        const char *start = at;
        bool is_escaped = scan_text(&start, "\\x") || scan_text(&start, "<0x");
        bytes += is_escaped && count_digits(start, 16) >= 2 ? 8 : 0;
        if (!scan_name(&at, &word))
            continue;
        words++;
        start = word.start;
        bool is_hex = literal_scan_hex(&start, &digits) && digits.length > 1 &&
                      strcspn(word.start, "0123456789") < word.length;
        figures += is_hex || isdigit((unsigned char)*word.start);
        if (is_hex &&
            (count_digits(word.start, 10) < word.length || count_digits(word.start, 2) == 8))
            bytes += digits.length / 2;
    }
    return (figures >= 16 && 4 * figures >= (figures < 48 ? 3 : 2) * words) ||
           (bytes >= 8 && 5 * bytes >= words);
}

bool log_is_evident(const char *text)
{
    for (const char *separator = ",;|\t "; *separator; separator++)
        if (is_table(text, *separator))
            return true;
    bool is_dump = strspn(text, "0") >= 7 && is_among(text[strspn(text, "0")], ": ");
    return is_dump || span_is(span_rest_of_line(text), "Time [s]") || is_json(text) ||
           is_full_of_bytes(text) || scan_finds_line(text, begins_with_stamp) ||
           scan_finds_line(text, tells_of_traffic) || scan_finds_line(text, begins_records);
}
