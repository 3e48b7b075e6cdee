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
    return scan_finds_line(text, begins_with_stamp) || scan_finds_line(text, tells_of_traffic) ||
           is_full_of_bytes(text);
}
