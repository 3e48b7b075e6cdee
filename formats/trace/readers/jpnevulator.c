/* The log of jpnevulator --read. A row is an optional count, the bytes and optional text, separated
 * by tabs. A line above the rows may give the time, the port or both. */
#include <ctype.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"

struct jpnevulator {
    struct timestamps timestamps;
    bool begun, unwanted;
};

static bool scan_stamp(const char **at, int64_t *time)
{
    const char *p = *at;
    int64_t date, clock;
    if (!scan_date(&p, &date) || !scan_blanks(&p) || !scan_clock(&p, &clock) || !scan_char(&p, ':'))
        return false;
    *time = date + clock;
    *at = p;
    return true;
}

static bool scan_byte(const char **at, uint8_t *byte)
{
    const char *p = *at;
    uint64_t bits;
    if (count_digits(p, 2) == 8 && scan_number(&p, 2, &bits))
        *byte = (uint8_t)bits;
    else if (!scan_hex_pair(&p, byte))
        return false;
    if (!at_word_end(p))
        return false;
    while (*p != '\t' && scan_blank(&p))
        continue;
    *at = p;
    return true;
}

static bool scan_count(const char **at)
{
    const char *p = *at + count_digits(*at, 16);
    if (p - *at != 8 || !scan_char(&p, '\t') || !scan_byte(&(const char *){p}, &(uint8_t){0}))
        return false;
    *at = p;
    return true;
}

static bool is_row(const char *at)
{
    return scan_count(&at) || scan_byte(&at, &(uint8_t){0});
}

/* Without times or a port's name, only the text beside the bytes sets it apart from plain hex. */
static bool is_row_with_text(const char *at)
{
    uint8_t first, byte;
    size_t count = 1;
    scan_count(&at);
    if (!scan_byte(&at, &first))
        return false;
    while (scan_byte(&at, &byte))
        count++;
    return count > 2 && scan_char(&at, '\t') && (size_t)(line_end(at) - at) <= count &&
           *at == (isprint(first) ? (char)first : '.');
}

static bool begins_log(const char *line)
{
    const char *at = line, *next = next_line(line);
    next += strspn(next, " \n");
    return ((scan_stamp(&at, &(int64_t){0}) || scan_text(&at, "/dev/")) && is_row(next)) ||
           is_row_with_text(line);
}

static bool read_row(struct reader *reader, const char *at)
{
    const struct jpnevulator *log = reader->state;
    scan_count(&at);
    for (uint8_t byte; !at_line_end(at) && *at != '\t';) {
        if (!scan_byte(&at, &byte))
            return literal_fail_not_hex(reader, at);
        if (!log->unwanted)
            reader_emit_byte(reader, byte);
    }
    return true;
}

static bool read_line(struct reader *reader, const char *at)
{
    struct jpnevulator *log = reader->state;
    if (!reader_check_line(reader))
        return false;
    int64_t time;
    bool stamped = scan_stamp(&at, &time);
    bool is_heading = stamped || *at == '/';
    log->begun |= is_heading || is_row(at);
    if (is_heading) {
        struct span port = span_rest_of_line(at);
        log->unwanted = port.length && !channels_accept(reader, span_excerpt(port).text, true);
        if (stamped && !log->unwanted)
            timestamps_wall_clock(reader, &log->timestamps, time);
    } else if (log->begun && *at != '#' && !read_row(reader, at)) {
        return false;
    }
    input_skip_line(reader->input);
    return true;
}

const struct trace_format trace_format_jpnevulator = {
    .name = "jpnevulator",
    .state_size = sizeof(struct jpnevulator),
    .recognise_line = begins_log,
    .skips_space = true,
    .read = read_line,
};
