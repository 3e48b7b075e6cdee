#include "formats/trace/readers/log_prefix.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "util/minmax.h"

static const struct {
    const char *text;
    enum direction direction;
    bool stands_alone; /* it needs no colon, arrow or brackets to be known for a label */
} labels[] = {
    {"TX", DIRECTION_SENT, true},           {"RX", DIRECTION_RECEIVED, true},
    {"written data", DIRECTION_SENT, true}, {"read data", DIRECTION_RECEIVED, true},
    {"sent", DIRECTION_SENT, false},        {"received", DIRECTION_RECEIVED, false},
    {"send", DIRECTION_SENT, false},        {"recv", DIRECTION_RECEIVED, false},
    {"write", DIRECTION_SENT, false},       {"read", DIRECTION_RECEIVED, false},
    {"request", DIRECTION_SENT, false},     {"answer", DIRECTION_RECEIVED, false},
    {"reply", DIRECTION_RECEIVED, false},   {"response", DIRECTION_RECEIVED, false},
};

static const char *const date_shapes[] = {
    "9999-99-99", "99-99-9999", "9999/99/99", "9999.99.99", "99.99.9999", "99.9.9999", "9.99.9999",
    "9.9.9999",   "99/99/9999", "99/9/9999",  "9/99/9999",  "9/9/9999",   "99/99/99",  "99.99.99"};

enum { MAX_PREFIX = 128 };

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

/* A clock after them shows that three fields are a date: 2.1.26, 21-Dec-26, 21. 12. 2026. */
static bool scan_date_before_clock(const char **at)
{
    const char *p = *at;
    for (int field = 0; field < 3; field++) {
        struct span word;
        if (!scan_name(&p, &word) || word.length > 4 ||
            (count_digits(word.start, 10) != word.length && (field != 1 || word.length != 3)))
            return false;
        if (field < 2 && !scan_text(&p, ". ") && !scan_char(&p, '.') && !scan_char(&p, '/') &&
            !scan_char(&p, '-'))
            return false;
    }
    const char *clock = p;
    if (!scan_blanks(&clock) || !scan_clock(&clock, &(int64_t){0}) || *clock == ':')
        return false;
    *at = p;
    return true;
}

static bool scan_any_date(const char **at)
{
    for (size_t i = 0; i < COUNT(date_shapes); i++)
        if (scan_shape(at, date_shapes[i]))
            return true;
    return scan_date_before_clock(at);
}

static void scan_half_of_day(const char **at, int64_t *time)
{
    const int64_t half = (int64_t)VFD_SECOND * 3600 * 12;
    const char *p = *at;
    scan_blanks(&p);
    bool is_pm = scan_keyword(&p, "PM");
    if (is_pm || scan_keyword(&p, "AM")) {
        *time = *time % half + (is_pm ? half : 0);
        *at = p;
    }
}

/* "[12.250] " is in seconds. "[12250] " has no known unit, and is only passed over. */
static bool scan_counter(const char **at, struct log_prefix *prefix)
{
    const char *p = *at;
    if (!scan_char(&p, '['))
        return false;
    scan_blanks(&p);
    size_t digits = count_digits(p, 10);
    bool has_point = p[digits] == '.';
    int64_t time;
    if (!digits || !(has_point || (digits > 3 && p[digits] == ']')) ||
        !scan_decimal(&p, VFD_SECOND, &time) || !scan_char(&p, ']') || !scan_blanks(&p) ||
        at_line_end(p) || (*p == '[' && digit_value(p[1]) < 16) ||
        (has_point && time >= (int64_t)VFD_TIME_LIMIT / 2))
        return false;
    prefix->has_time = has_point;
    prefix->time = has_point ? time : 0;
    prefix->could_be_hex = !has_point;
    *at = p;
    return true;
}

/* The zone is the same all through a log, so it does not matter. */
static void scan_zone(const char **at)
{
    if (!scan_char(at, 'Z') && !scan_shape(at, "+99:99") && !scan_shape(at, "-99:99"))
        scan_shape(at, "+9999");
}

static void scan_stamp(const char **at, struct log_prefix *prefix)
{
    if (scan_counter(at, prefix))
        return;
    const char *p = *at;
    scan_char(&p, '[');
    bool dated = scan_any_date(&p);
    if (dated && !scan_char(&p, 'T'))
        scan_blanks(&p);
    const char *clock = p;
    prefix->has_time = scan_clock(&p, &prefix->time) && (dated || is_time(clock, p, prefix->time));
    if (!dated && !prefix->has_time)
        return;
    prefix->could_be_hex =
        !memchr(*at, '.', (size_t)(p - *at)) && !memchr(*at, '/', (size_t)(p - *at));
    if (prefix->has_time && dated)
        scan_zone(&p);
    if (prefix->has_time)
        scan_half_of_day(&p, &prefix->time);
    else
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
    const char *closing = p + strcspn(p, ">\n");
    if (!heads || (*p == '<' && *closing == '>' && closing[-1] != '('))
        return DIRECTION_NONE;
    *at = p + heads + (p[heads] == '-');
    return *p == '<' ? DIRECTION_RECEIVED : DIRECTION_SENT;
}

/* "(COM3)", "(4 bytes)", or a bare length before a colon: "[4]:". */
static void scan_aside(const char **at, struct log_prefix *prefix)
{
    const char *p = *at;
    scan_blanks(&p);
    const char *after = *p == '(' || *p == '[' ? p + 1 : "";
    if (scan_number(&after, 10, &prefix->length) &&
        (scan_text(&after, "):") || scan_text(&after, "]:"))) {
        prefix->has_length = true;
        *at = after - 1;
        return;
    }
    if (!scan_char(&p, '('))
        return;
    const char *end = p + strcspn(p, ")\n");
    struct span aside = span_between(p, end);
    prefix->has_length = span_has(aside, " byte") && scan_number(&p, 10, &prefix->length);
    if (*end != ')' || !(prefix->has_length || span_has(aside, "COM") || span_has(aside, "tty")))
        return;
    if (!prefix->has_length)
        prefix->port = aside;
    *at = end + 1;
}

/* "TX:", "[TX] -", "TX ->", "Written data (COM3)". */
static bool scan_label(const char **at, struct log_prefix *prefix, size_t index)
{
    const char *p = *at;
    bool bracketed = scan_char(&p, '[');
    if (!scan_keyword(&p, labels[index].text) || (bracketed && !scan_char(&p, ']')))
        return false;
    struct log_prefix found = *prefix;
    scan_aside(&p, &found);
    scan_blanks(&p);
    bool marked = scan_char(&p, ':') || scan_arrow(&p) || scan_text(&p, "- ") || bracketed;
    if (!marked && !labels[index].stands_alone)
        return false;
    scan_blanks(&p);
    const char *after = p; /* "Request: 30.06.2031 08:00:00.1 (+0.5 seconds)" */
    if (!found.has_time && scan_any_date(&after) && scan_blanks(&after) &&
        (found.has_time = scan_clock(&after, &found.time))) {
        scan_blanks(&after);
        p = *after == '(' ? line_end(after) : after;
    }
    *prefix = found;
    prefix->direction = labels[index].direction;
    prefix->is_arrow = prefix->could_be_hex = false;
    prefix->is_heading = at_line_end(p);
    *at = p;
    return true;
}

/* A row of Portmon: a number, a time, a process, a request to the driver, the port, its result,
 * and then "Length 2: 1B 40". The result may instead have a row of its own. */
static bool scan_request(const char **at, struct log_prefix *prefix)
{
    static const char *const results[] = {"SUCCESS", "TIMEOUT", "CANCELLED", "INVALID", NULL};
    const char *p = *at;
    struct span word = {0};
    struct log_prefix found = {0};
    if (!scan_number(&p, 10, &(uint64_t){0}) || !scan_blanks(&p))
        return false;
    size_t digits = count_digits(p, 10);
    bool is_timed = digits && !at_line_end(p + digits) && strchr(".:,", p[digits]);
    if (!is_timed && (p[-1] != '\t' || count_digits(p, 16) == 2))
        return false;
    scan_stamp(&p, &found);
    while (!span_has(word, "IRP_MJ_") && !span_has(word, "IOCTL_") &&
           !span_is_among(word, results)) {
        if (p - *at > MAX_PREFIX || !scan_token(&p, &word))
            return false;
        scan_blanks(&p);
    }
    scan_token(&p, &found.port);
    while (!at_line_end(p) && !scan_text(&p, "Length "))
        p++;
    found.has_length = scan_number(&p, 10, &found.length) && scan_char(&p, ':');
    found.direction = span_is(word, "IRP_MJ_WRITE") ? DIRECTION_SENT : DIRECTION_NONE;
    found.is_event = !found.direction;
    found.could_be_hex = false;
    scan_blanks(&p);
    *prefix = found;
    *at = found.is_event ? line_end(p) : p;
    return true;
}

/* Docklight's "[COM1] -", where it listens to both sides of a line. Either may be the host. */
static bool scan_port(const char **at, struct log_prefix *prefix)
{
    const char *p = *at;
    if (!scan_text(&p, "[COM") || !scan_number(&p, 10, &(uint64_t){0}) || *p != ']')
        return false;
    prefix->port = span_between(*at + 1, p);
    prefix->direction = DIRECTION_SENT;
    prefix->could_be_hex = false;
    *at = p + strspn(p, "] -");
    return true;
}

static bool scan_event(const char **at, bool has_time)
{
    const char *p = *at;
    scan_text(&p, "- ");
    if (!(has_time && (scan_text(&p, "Open port") || scan_text(&p, "Close port"))) &&
        !scan_text(&p, "Docklight Log File"))
        return false;
    *at = line_end(p);
    return true;
}

struct log_prefix log_prefix_scan(const char **at)
{
    struct log_prefix prefix = {0};
    if (scan_request(at, &prefix))
        return prefix;
    scan_stamp(at, &prefix);
    if (prefix.has_time && (scan_text(at, "DEBUG ") || scan_text(at, "INFO ")))
        scan_blanks(at);
    prefix.is_event = scan_event(at, prefix.has_time);
    if (prefix.has_time && scan_port(at, &prefix))
        return prefix;
    prefix.direction = scan_arrow(at);
    prefix.is_arrow = prefix.direction != DIRECTION_NONE;
    prefix.could_be_hex &= !prefix.is_arrow && !prefix.is_event;
    scan_blanks(at);
    for (size_t i = 0; i < COUNT(labels) && !isdigit((unsigned char)**at); i++)
        if (scan_label(at, &prefix, i))
            break;
    return prefix;
}

bool log_prefix_at_character(const char *at)
{
    if (*at != '(' || at_line_end(at + 1))
        return false;
    size_t name = at[1] == '[' ? strspn(at + 2, "ABCDEFGHIKLMNOQRSTUVXY1234") : 0; /* ([ESC]) */
    at += name && at[2 + name] == ']' ? 3 + name : 2;
    return scan_char(&at, ')') && !span_rest_of_line(at).length;
}

static bool is_sent(const char *line)
{
    return log_prefix_scan(&line).direction == DIRECTION_SENT;
}

/* interceptty has a byte on each line, marks the host's with <, and indents the device's. */
static bool is_from_interceptty(const char *line)
{
    bool is_indented = scan_text(&line, "> ") && scan_blanks(&line);
    return is_indented ? scan_text(&line, "0x") && count_digits(line, 16) == 2 &&
                             (at_line_end(line + 2) || log_prefix_at_character(line + 3))
                       : (scan_text(&line, "< 0x") && scan_hex_pair(&line, &(uint8_t){0}) &&
                          scan_blank(&line) && log_prefix_at_character(line));
}

/* A log of nothing but what was received comes from a listener on the module's line. */
bool log_prefix_accept(struct reader *reader, struct direction_filter *filter,
                       const struct log_prefix *prefix)
{
    if (!filter->searched) {
        filter->is_reversed = scan_finds_line(reader->input->text, is_from_interceptty);
        filter->has_sent = filter->is_reversed || scan_finds_line(reader->input->text, is_sent);
    }
    filter->searched = true;
    bool sent = (prefix->direction == DIRECTION_SENT) != filter->is_reversed;
    char name[sizeof(struct excerpt)];
    snprintf(name, sizeof name, "%s%s%.100s", sent ? "TX" : "RX", prefix->port.length ? " " : "",
             prefix->port.length ? span_excerpt(prefix->port).text : "");
    if (!sent && !filter->noted && !reader->options.channel && !filter->is_reversed &&
        (prefix->is_arrow || !filter->has_sent)) {
        filter->noted = true;
        reader_note(reader, filter->has_sent
                                ? "lines with < are taken for replies, and left out; "
                                  "--channel rx plays them instead"
                                : "the log has only what was received, so that is played; "
                                  "--channel rx confirms it");
    }

    /* A port's name alone means what was sent to it, and a direction's alone any port. */
    const char *wanted = reader->options.channel;
    if (wanted && span_is((struct span){name, 2}, wanted))
        name[2] = '\0';
    else if (wanted && !sent && prefix->port.length && span_is(prefix->port, wanted))
        return false;
    return channels_accept(reader, name, sent || !filter->has_sent);
}
