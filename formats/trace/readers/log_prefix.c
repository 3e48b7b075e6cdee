#include "formats/trace/readers/log_prefix.h"

#include <ctype.h>
#include <string.h>

#include "util/minmax.h"

static const struct {
    const char *text;
    enum direction direction;
} labels[] = {
    {"TX:", DIRECTION_SENT},        {"RX:", DIRECTION_RECEIVED},
    {"sent:", DIRECTION_SENT},      {"received:", DIRECTION_RECEIVED},
    {"send:", DIRECTION_SENT},      {"recv:", DIRECTION_RECEIVED},
    {"write:", DIRECTION_SENT},     {"read:", DIRECTION_RECEIVED},
    {"reply:", DIRECTION_RECEIVED}, {"response:", DIRECTION_RECEIVED},
};

/* In a shape, 9 is any digit. If more hex follows, the text is bytes joined by - or :, not a date.
 */
static bool scan_shape(const char **at, const char *shape)
{
    const char *p = *at;
    for (; *shape; shape++, p++)
        if (*shape == '9' ? !isdigit((unsigned char)*p) : *p != *shape)
            return false;
    if (digit_value(*p) < 16 || ((*p == '-' || *p == ':') && digit_value(p[1]) < 16))
        return false;
    *at = p;
    return true;
}

/* 10:20:30 is three bytes of hex if nothing follows it, or if more such groups do. */
static bool is_time(const char *start, const char *end, int64_t time)
{
    if (end - start > (ptrdiff_t)strlen("10:20:30"))
        return start[strlen("10:20:30")] != ',' || end - start > (ptrdiff_t)strlen("10:20:30,40");
    bool set_off = scan_char(&end, ']') || scan_blanks(&end);
    return set_off && !at_line_end(end) && !(count_digits(end, 16) == 2 && end[2] == ':') &&
           time < (int64_t)VFD_SECOND * 3600 * 24;
}

static void scan_stamp(const char **at, struct log_prefix *prefix)
{
    const char *p = *at;
    scan_char(&p, '[');
    bool dated = scan_shape(&p, "9999-99-99") || scan_shape(&p, "99-99-9999");
    if (dated && !scan_char(&p, 'T'))
        scan_blanks(&p);
    const char *clock = p;
    prefix->has_time = scan_clock(&p, &prefix->time) && (dated || is_time(clock, p, prefix->time));
    if (!dated && !prefix->has_time)
        return;
    prefix->could_be_hex = prefix->has_time ? !memchr(clock, '.', (size_t)(p - clock)) : true;
    if (!prefix->has_time)
        scan_shape(&p, "99:99");
    scan_char(&p, ']');
    scan_blanks(&p);
    *at = p;
}

/* >, ->, << and the like, but not the bracket of <1B 40>. */
static enum direction scan_arrow(const char **at)
{
    const char *p = *at + (**at == '-');
    size_t heads = strspn(p, *p == '<' ? "<" : ">");
    if (!heads || (*p == '<' && p[strcspn(p, ">\n")] == '>'))
        return DIRECTION_NONE;
    *at = p + heads + (p[heads] == '-');
    return *p == '<' ? DIRECTION_RECEIVED : DIRECTION_SENT;
}

struct log_prefix log_prefix_scan(const char **at)
{
    struct log_prefix prefix = {0};
    scan_stamp(at, &prefix);
    prefix.direction = scan_arrow(at);
    prefix.is_arrow = prefix.direction != DIRECTION_NONE;
    prefix.could_be_hex &= !prefix.is_arrow;
    scan_blanks(at);
    for (size_t i = 0; i < COUNT(labels) && digit_value(**at) >= 16; i++) {
        if (scan_text(at, labels[i].text)) {
            prefix.direction = labels[i].direction;
            prefix.is_arrow = false;
            scan_blanks(at);
            break;
        }
    }
    return prefix;
}

static bool is_sent(const char *line)
{
    return log_prefix_scan(&line).direction == DIRECTION_SENT;
}

/* A log of nothing but what was received comes from a listener on the module's line. */
bool log_prefix_accept(struct reader *reader, struct direction_filter *filter,
                       const struct log_prefix *prefix)
{
    if (!filter->searched)
        filter->has_sent = scan_finds_line(reader->input->text, is_sent);
    filter->searched = true;
    if (prefix->direction == DIRECTION_SENT)
        return channels_accept(reader, "TX", true);

    if (!filter->noted && !reader->options.channel && (prefix->is_arrow || !filter->has_sent)) {
        filter->noted = true;
        reader_note(reader, filter->has_sent
                                ? "lines with < are taken for replies, and left out; "
                                  "--channel rx plays them instead"
                                : "the log has only what was received, so that is played; "
                                  "--channel rx confirms it");
    }
    return channels_accept(reader, "RX", !filter->has_sent);
}
