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

/* In a shape, 9 is any figure. Pairs of hex joined by the same sign would go on further. */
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

/* 10:20:30 is hex if it stands alone, or before more of its like. */
static bool is_time(const char *start, const char *end, int64_t time)
{
    if (end - start > (ptrdiff_t)strlen("10:20:30"))
        return start[strlen("10:20:30")] != ',' || end - start > (ptrdiff_t)strlen("10:20:30,40");
    bool set_off = scan_char(&end, ']') || scan_blanks(&end);
    return set_off && !at_line_end(end) && !(count_digits(end, 16) == 2 && end[2] == ':') &&
           time < (int64_t)VFD_SECOND * 3600 * 24;
}

static void scan_stamp(const char **at, struct margin *margin)
{
    const char *p = *at;
    scan_char(&p, '[');
    bool dated = scan_shape(&p, "9999-99-99") || scan_shape(&p, "99-99-9999");
    if (dated && !scan_char(&p, 'T'))
        scan_blanks(&p);
    const char *clock = p;
    margin->has_time = scan_clock(&p, &margin->time) && (dated || is_time(clock, p, margin->time));
    if (!dated && !margin->has_time)
        return;
    margin->could_be_hex = margin->has_time ? !memchr(clock, '.', (size_t)(p - clock)) : true;
    if (!margin->has_time)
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

struct margin scan_margin(const char **at)
{
    struct margin margin = {0};
    scan_stamp(at, &margin);
    margin.direction = scan_arrow(at);
    margin.is_arrow = margin.direction != DIRECTION_NONE;
    margin.could_be_hex &= !margin.is_arrow;
    scan_blanks(at);
    for (size_t i = 0; i < COUNT(labels) && digit_value(**at) >= 16; i++) {
        if (scan_text(at, labels[i].text)) {
            margin.direction = labels[i].direction;
            margin.is_arrow = false;
            scan_blanks(at);
            break;
        }
    }
    return margin;
}

static bool is_sent(const char *line)
{
    return scan_margin(&line).direction == DIRECTION_SENT;
}

/* A log of nothing but what was received comes from a listener on the module's line. */
bool dialogue_take(struct reader *reader, struct dialogue *dialogue, const struct margin *margin)
{
    if (!dialogue->surveyed)
        dialogue->has_sent = any_line(input_text(reader->input), is_sent);
    dialogue->surveyed = true;
    if (margin->direction == DIRECTION_SENT)
        return channels_accept(reader, "TX", true);

    if (!dialogue->noted && !reader->options.channel && (margin->is_arrow || !dialogue->has_sent)) {
        dialogue->noted = true;
        reader_note(reader, dialogue->has_sent
                                ? "lines with < are taken for replies, and left out; "
                                  "--channel rx plays them instead"
                                : "the log has only what was received, so that is played; "
                                  "--channel rx confirms it");
    }
    return channels_accept(reader, "RX", !dialogue->has_sent);
}
