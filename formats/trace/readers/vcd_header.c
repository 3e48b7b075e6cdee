#include "formats/trace/readers/vcd_header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

enum { MAX_CODE = 64 };

/* Takes the first word off the rest of a declaration. */
static struct span take_word(struct span *rest)
{
    const char *at = rest->start, *end = rest->start + rest->length;
    while (at < end && vcd_is_space(*at))
        at++;
    const char *start = at;
    while (at < end && !vcd_is_space(*at))
        at++;
    *rest = span_between(at, end);
    return span_between(start, at);
}

static bool word_to_number(struct span word, uint64_t most, uint64_t *number)
{
    const char *at = word.start;
    return word.length && scan_number(&at, 10, number) && at == word.start + word.length &&
           *number <= most;
}

static bool read_timescale(struct reader *reader, struct vcd_header *header, struct span body)
{
    static const char *const UNITS[] = {"fs", "ps", "ns", "us", "ms", "s"};
    struct span rest = body, number = take_word(&rest), unit = take_word(&rest);
    if (!unit.length) {
        size_t digits = strspn(number.start, "0123456789.");
        unit = span_between(number.start + digits, number.start + number.length);
    }
    vfd_time femtoseconds = 1;
    for (size_t i = 0; i < COUNT(UNITS); i++, femtoseconds *= 1000) {
        const char *at = number.start;
        int64_t tick = 0;
        if (span_is(unit, UNITS[i]) && scan_decimal(&at, femtoseconds, &tick) && tick > 0 &&
            tick < INT64_MAX) {
            header->tick = (uint64_t)tick;
            return true;
        }
    }
    return reader_fail(reader, number.start,
                       "a timescale is a number and s, ms, us, ns, ps or fs, such as 10ns");
}

/* A name from sigrok may have several words, which are joined by blanks. A bit select is not. */
static bool append_name(struct reader *reader, struct vcd_header *header, struct span words,
                        const char *suffix)
{
    size_t start = header->scope_ends[header->depth], length = start;
    header->path[start] = '\0';
    for (struct span word = take_word(&words); word.length; word = take_word(&words)) {
        if (length + word.length + 3 > VCD_MAX_PATH)
            return reader_fail(reader, word.start,
                               "a name with its scopes may be %d bytes long at most", VCD_MAX_PATH);
        length += (size_t)snprintf(header->path + length, VCD_MAX_PATH - length, "%s%.*s",
                                   length > start && word.start[0] != '[' ? " " : "",
                                   (int)word.length, word.start);
    }
    snprintf(header->path + length, VCD_MAX_PATH - length, "%s", length > start ? suffix : "");
    return true;
}

static bool read_scope(struct reader *reader, struct vcd_header *header, struct span body)
{
    if (header->depth == VCD_MAX_DEPTH)
        return reader_fail(reader, body.start, "scopes may be %d deep at most", VCD_MAX_DEPTH);
    take_word(&body); /* its kind */
    if (!append_name(reader, header, body, "."))
        return false;
    header->scope_ends[++header->depth] = strlen(header->path);
    return true;
}

static bool read_upscope(struct reader *reader, struct vcd_header *header, struct span body)
{
    (void)reader, (void)body;
    header->depth -= header->depth > 0;
    return true;
}

/* Moves a "[7:0]" from the end of the name to the signal's indices. */
static void take_range(char *name, struct trace_signal *signal)
{
    char *bracket = strrchr(name, '[');
    const char *at = bracket;
    uint64_t left = 0, right = 0;
    if (!bracket || !scan_char(&at, '[') || !scan_number(&at, 10, &left) || !scan_char(&at, ':') ||
        !scan_number(&at, 10, &right) || strcmp(at, "]") != 0 || (left | right) > INT32_MAX)
        return;
    *bracket = '\0';
    signal->left = (int32_t)left;
    signal->right = (int32_t)right;
}

static bool read_var(struct reader *reader, struct vcd_header *header, struct span body)
{
    struct span kind = take_word(&body), size = take_word(&body), code = take_word(&body);
    char code_text[MAX_CODE + 1], *name = header->path + header->scope_ends[header->depth];
    uint64_t width = 0;
    if (!append_name(reader, header, body, ""))
        return false;
    if (code.length > MAX_CODE)
        return reader_fail(reader, code.start, "a code may be %d bytes long at most", MAX_CODE);
    if (!word_to_number(size, INT32_MAX, &width) || !*name)
        return reader_fail(reader, kind.start,
                           "a $var needs a kind, a width, a code and a name, such as "
                           "\"$var wire 1 ! SIN $end\"");
    snprintf(code_text, sizeof code_text, "%.*s", (int)code.length, code.start);
    struct trace_signal signal = {
        .code = code_text,
        .path = header->path,
        .name = name,
        .depth = header->depth,
        .left = width ? (int32_t)width - 1 : 0,
        .has_bits = width && !span_has(kind, "real") && !span_is(kind, "string"),
    };
    take_range(name, &signal);
    return signal_table_add(&header->levels.signals, signal) ||
           reader_fail(reader, kind.start,
                       "too many signals (the limits are %d, and %d MB of names): dump only the "
                       "module's",
                       SIGNAL_MAX_COUNT, SIGNAL_MAX_NAME_MEGABYTES);
}

static void apply_setting(struct trace_header *header, struct span key, struct span value)
{
    uint64_t baud = 0;
    uint8_t address = 0;
    if (span_is(key, "model"))
        snprintf(header->model, sizeof header->model, "%.*s", (int)value.length, value.start);
    else if (span_is(key, "baud") && word_to_number(value, UINT32_MAX, &baud))
        header->baud = (uint32_t)baud;
    else if (span_is(key, "address") && scan_hex_pair(&value.start, &address))
        header->address = address;
    for (vfd_link link = 1; span_is(key, "link") && vfd_link_name(link); link++)
        if (span_is(value, vfd_link_name(link)))
            header->link = link;
    for (vfd_level level = 1; span_is(key, "level") && vfd_level_name(level); level++)
        if (span_is(value, vfd_level_name(level)))
            header->level = level;
}

/* "$comment vfdemu model nagp1250ab link async baud 38400 level cmos $end" */
static bool read_our_comment(struct reader *reader, struct vcd_header *header, struct span body)
{
    (void)header;
    take_word(&body);
    for (struct span key = take_word(&body); key.length; key = take_word(&body))
        apply_setting(&reader->header, key, take_word(&body));
    return true;
}

/* "$comment Acquisition with 2/8 channels at 24 MHz $end", from sigrok and its kin */
static bool read_acquisition(struct reader *reader, struct vcd_header *header, struct span body)
{
    (void)reader;
    for (struct span word = take_word(&body); word.length; word = take_word(&body))
        if (span_is(word, "at"))
            header->levels.sample_rate = levels_parse_sample_rate(body.start);
    return true;
}

static const struct declaration {
    const char *keyword;
    const char *first_word; /* if it matters */
    bool (*read)(struct reader *reader, struct vcd_header *header, struct span body);
} DECLARATIONS[] = {
    {"$var", NULL, read_var},
    {"$scope", NULL, read_scope},
    {"$upscope", NULL, read_upscope},
    {"$timescale", NULL, read_timescale},
    {"$comment", "vfdemu", read_our_comment},
    {"$comment", "Acquisition", read_acquisition},
};

static const struct declaration *find_declaration(struct span text)
{
    struct span keyword = take_word(&text), first_word = take_word(&text);
    for (size_t i = 0; i < COUNT(DECLARATIONS); i++) {
        const struct declaration *declaration = &DECLARATIONS[i];
        if (span_is(keyword, declaration->keyword) &&
            (!declaration->first_word || span_is(first_word, declaration->first_word)))
            return declaration;
    }
    return NULL;
}

static bool read_declaration(struct reader *reader, struct vcd_header *header, const char *at)
{
    struct span rest = {at, strnlen(at, INPUT_LOOKAHEAD)};
    const struct declaration *declaration = find_declaration(rest);
    if (!declaration) {
        input_skip_past(reader->input, "$end");
        return true;
    }

    struct span keyword = take_word(&rest), word = keyword;
    while (word.length && !span_is(word, "$end"))
        word = take_word(&rest);
    if (!word.length)
        return input_wait_for_lines(reader->input) ||
               reader_fail(reader, at, "this %s has no $end: is the file cut short?",
                           declaration->keyword);
    if (!declaration->read(reader, header,
                           span_between(keyword.start + keyword.length, word.start)))
        return false;
    input_move_to(reader->input, rest.start);
    return true;
}

static bool opens_header(const char *line)
{
    static const char *const keywords[] = {"date",  "version", "comment", "timescale",
                                           "scope", "var",     NULL};
    struct span word;
    return scan_char(&line, '$') && scan_name(&line, &word) && span_is_among(word, keywords);
}

bool vcd_header_recognise(const char *text)
{
    return scan_finds_line(text, opens_header) && (text[0] == '$' || strcasestr(text, "$end"));
}

static bool index_codes(struct vcd_header *header)
{
    const struct signal_table *signals = &header->levels.signals;
    for (header->wire_mask = 255; header->wire_mask < 2 * signals->count;)
        header->wire_mask = 2 * header->wire_mask + 1;
    header->wires = calloc(header->wire_mask + 1, sizeof *header->wires);
    for (size_t i = signals->count; header->wires && i--;) {
        struct trace_signal *signal = &signals->items[i];
        *vcd_find_wire(header, (struct span){signal->code, strlen(signal->code)}) =
            (struct vcd_wire){.signal = signal, .is_line = signal_width(signal) == 1};
    }
    return header->wires;
}

static bool end_header(struct reader *reader, struct vcd_header *header)
{
    reader->in_header = false;
    if (!header->tick) {
        header->tick = FEMTOSECONDS_PER_NS;
        reader_note(reader, "there is no $timescale: taking times as nanoseconds");
    }
    return index_codes(header) ? levels_end_header(reader)
                               : error_set(reader->error, "out of memory");
}

bool vcd_header_read(struct reader *reader, struct vcd_header *header)
{
    reader->in_header = true;
    const char *at = input_skip_space(reader->input);
    if (!at)
        return true;
    if (!*at)
        return reader_fail(reader, at, "the file is cut short: it ends before $enddefinitions");
    if (*at != '$' && header->begun)
        return reader_fail(reader, at, "expected a declaration such as $var, or $enddefinitions");
    if (*at != '$') { /* a title, or sigrok's META line */
        if (scan_text(&at, "META samplerate:"))
            header->levels.sample_rate = levels_parse_sample_rate(at);
        input_skip_line(reader->input);
        return true;
    }
    header->begun = true;
    if (!scan_keyword(&at, "$enddefinitions"))
        return read_declaration(reader, header, at);
    input_move_to(reader->input, at);
    return end_header(reader, header);
}
