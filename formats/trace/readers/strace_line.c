#include "formats/trace/readers/strace_line.h"

#include <string.h>

static uint64_t scan_pid(const char **at)
{
    const char *p = *at;
    uint64_t pid;
    bool bracketed = scan_text(&p, "[pid");
    scan_blanks(&p);
    if (!scan_number(&p, 10, &pid))
        return 0;
    if (*p == '<') /* the name that -Y adds */
        p += strcspn(p, ">\n");
    scan_char(&p, '>');
    if (bracketed ? !scan_char(&p, ']') : *p != ' ' && *p != '\t')
        return 0;
    *at = p;
    return pid;
}

static enum stamp scan_stamp(const char **at, int64_t *time)
{
    static const int64_t year = (int64_t)VFD_SECOND * 3600 * 24 * 365;
    if (scan_clock(at, time))
        return STAMP_CLOCK;
    if (digit_value(**at) >= 10 || !scan_decimal(at, VFD_SECOND, time))
        return STAMP_NONE;
    return *time > year ? STAMP_CLOCK : STAMP_RELATIVE;
}

/* "(+ 0.000312)", "[ 1]" and "[00007f8d3594538f]". */
static void skip_extras(const char **at)
{
    for (scan_blanks(at); **at == '[' || strncmp(*at, "(+", 2) == 0; scan_blanks(at)) {
        *at += strcspn(*at, "])\n");
        *at += !at_line_end(*at);
    }
}

struct strace_line strace_line_at(const char *at)
{
    struct strace_line line = {.pid = scan_pid(&at)};
    scan_blanks(&at);
    line.stamp = scan_stamp(&at, &line.time);
    skip_extras(&at);
    line.exited = scan_text(&at, "+++");
    line.resumed = scan_text(&at, "<...") || *at == ')';
    if (!scan_name(&at, &line.call) || !scan_char(&at, '('))
        line.call.length = 0;
    line.rest = at;
    return line;
}

static struct excerpt scan_escaped(const char **at, const char *enders)
{
    char text[sizeof(struct excerpt)];
    size_t length = 0;
    while (!at_line_end(*at) && !strchr(enders, **at)) {
        uint8_t byte;
        if (!scan_escape(at, &byte))
            byte = (uint8_t) * (*at)++;
        if (length < sizeof text)
            text[length++] = (char)byte;
    }
    return span_excerpt((struct span){text, length});
}

bool scan_descriptor(const char **at, uint64_t *descriptor, struct excerpt *path)
{
    *path->text = '\0';
    if (!scan_number(at, 10, descriptor))
        return false;
    if (scan_char(at, '<'))
        *path = scan_escaped(at, "<>");
    return true;
}

struct excerpt first_string(const char *at)
{
    at += strcspn(at, "\"\n");
    scan_char(&at, '"');
    return scan_escaped(&at, "\"");
}

bool scan_result(const char **at, int64_t *result)
{
    const char *p = *at;
    uint64_t number;
    if (!scan_char(&p, ')') || !scan_blanks(&p) || !scan_char(&p, '='))
        return false;
    scan_blanks(&p);
    *result = scan_number(&p, 10, &number) && number <= INT64_MAX ? (int64_t)number : -1;
    *at = p;
    return true;
}

bool find_result(const char *at, int64_t *result)
{
    bool found = false;
    while (!at_line_end(at += strcspn(at, ")\n"))) {
        if (scan_result(&at, result))
            found = true;
        else
            at++;
    }
    return found;
}
