#include "formats/trace/log/heading.h"

#include "formats/trace/log/run.h"
#include "util/minmax.h"

bool is_remark(const char *line)
{
    scan_space(&line);
    return at_line_end(line) || (at_comment(line) && (*line != '#' || digit_value(line[1]) > 9));
}

size_t indent_of(const char *line)
{
    return *line == '\t' ? 8 : strspn(line, " ");
}

bool is_above_indented(const char *line)
{
    const char *below = next_line(line);
    return indent_of(below) > indent_of(line) + 1 && !is_remark(below);
}

/* A byte such as 0C or 2B is a heading's only if it counts the bytes below. */
static bool ends_in_byte(const struct prefix *prefix)
{
    struct span number = prefix->number;
    if (!prefix->numbers || number.length != 2 || count_digits(number.start, 10) == 2)
        return false;
    struct run run = {.spelling = SPELLING_HEX};
    size_t count = 0;
    for (const char *line = next_line(prefix->line); indent_of(line) > 1; line = next_line(line))
        count += run_scan(&run, prefix_begin(line).at, 0) ? run.count : 0;
    return count != span_number(number, 16) &&
           (count != digit_value(*number.start) || number.start[1] != 'B');
}

/* A long write may wrap onto indented lines too, but then the line above them has bytes. */
bool has_headings(const char *text)
{
    enum { LONGEST_NUMBER = 13 }; /* milliseconds since 1970 */
    size_t repeats = 0;
    struct label last = {0};
    for (const char *line = text; *line && *next_line(line); line = next_line(line)) {
        if (is_remark(line) || !is_above_indented(line))
            continue;
        struct prefix prefix = prefix_begin(line);
        while (prefix_advance(&prefix))
            continue;
        if (!at_line_end(prefix.at) || prefix.numbers > 2 || prefix.bytes ||
            prefix.number.length > LONGEST_NUMBER || ends_in_byte(&prefix) ||
            !at_line_end(line + strcspn(line, "'\"\n")))
            return false;
        repeats += (last.hash || last.direction) && last.hash == prefix.label.hash &&
                   last.direction == prefix.label.direction;
        last = prefix.label;
    }
    return repeats >= 2;
}

/* Words such as "read" are common in a log, so a heading must be brief, or set off as one. */
bool take_heading(struct heading *heading, const struct prefix *prefix, bool has_headings)
{
    struct span line = span_rest_of_line(prefix->line);
    bool is_set_off = prefix->stamp.has_time || prefix->word_count <= 1 || prefix->has_length ||
                      is_above_indented(prefix->line) ||
                      is_among(line.start[line.length - 1], ":>)");
    bool is_marked = ((prefix->label.direction || *prefix->label.port) && is_set_off) ||
                     (has_headings && is_above_indented(prefix->line));
    if (is_marked || prefix->stamp.has_time)
        *heading = (struct heading){prefix->label, prefix->stamp, prefix->word_count > 0,
                                    prefix->has_length, prefix->length};
    else if (is_above_indented(prefix->line))
        *heading = (struct heading){0};
    return is_marked || (prefix->stamp.has_time && !prefix->word_count);
}
