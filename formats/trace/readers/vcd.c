/* Value Change Dumps, as simulators and logic analysers write them, read as levels on the pins. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/readers/vcd_header.h"

static const char SPACE[] = " \t\n";
static const char LEVELS[] = "01xXzZlLhHuUwW-"; /* Verilog's four and VHDL's nine */

/* The rightmost digits of a value, since a pin can be bound to no others. */
struct value {
    char digits[PIN_MAP_MAX_BIT + 1];
    size_t count;
};

enum phase { BETWEEN_TOKENS, IN_BITS, IN_OTHER_VALUE, BEFORE_CODE };

struct vcd {
    struct vcd_header header;
    uint64_t ticks; /* the moment being read, as the file counts */
    enum phase phase;
    struct value value; /* of the change being read */
    bool noted_gap;
};

static bool read_header(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    return vcd_header_read(reader, &vcd->header);
}

static void release(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    levels_release(reader);
    free(vcd->header.by_code);
}

static struct span token_at(const char *at)
{
    return (struct span){at, strcspn(at, SPACE)};
}

static void note_cut_short(const struct reader *reader)
{
    reader_note(reader, "the file is cut short in line %" PRIu64 ": playing it up to there",
                reader->input->position.line);
}

/* A fault in the very last token means that the file was cut short there. The rest is good. */
static bool reject(struct reader *reader, struct span token, const char *why)
{
    struct vcd *vcd = reader->state;
    const char *end = token.start + token.length;
    bool fills_the_window = token.length > INPUT_LOOKAHEAD / 2;
    if (*end || fills_the_window)
        return reader_fail(reader, token.start, "\"%s\" %s", span_excerpt(token).text, why);
    note_cut_short(reader);
    vcd->phase = BETWEEN_TOKENS;
    input_move_to(reader->input, end);
    return true;
}

static bool ticks_to_time(uint64_t ticks, uint64_t femtoseconds, vfd_time *time)
{
    uint64_t whole = femtoseconds / FEMTOSECONDS_PER_NS, part = femtoseconds % FEMTOSECONDS_PER_NS;
    uint64_t of_parts = ticks / FEMTOSECONDS_PER_NS * part +
                        ticks % FEMTOSECONDS_PER_NS * part / FEMTOSECONDS_PER_NS;
    return ticks < UINT64_MAX && !__builtin_mul_overflow(ticks, whole, time) &&
           !__builtin_add_overflow(*time, of_parts, time) && *time <= VFD_TIME_LIMIT;
}

static bool read_moment(struct reader *reader, struct span token)
{
    struct vcd *vcd = reader->state;
    const char *at = token.start + 1;
    uint64_t ticks = 0;
    vfd_time time = 0;
    if (!scan_number(&at, 10, &ticks) || at != token.start + token.length)
        return reject(reader, token, "is no time: expected # and a whole number");
    if (ticks < vcd->ticks)
        return reject(reader, token, "runs backwards: times must not fall. Are two files joined?");
    if (!ticks_to_time(ticks, vcd->header.tick, &time))
        return reject(reader, token, "is past the limit of 250 years: check the $timescale");

    if (ticks > vcd->ticks)
        levels_move_to(reader, time);
    vcd->ticks = ticks;
    input_move_to(reader->input, at);
    return true;
}

/* A value that is shorter than its vector is padded with zeros, or with its own x or z. */
static char digit_at(struct span value, size_t position)
{
    if (position < value.length)
        return value.start[value.length - 1 - position];
    return *(strchr("1hH", value.start[0]) ? "0" : value.start);
}

/* A line that floats goes to its idle level. One that is unknown makes no edge. */
static vfd_pins levels_after(const struct reader *reader, char digit)
{
    const struct vcd *vcd = reader->state;
    switch (digit | 0x20) {
    case '0':
    case 'l':
        return 0;
    case '1':
    case 'h':
        return ~(vfd_pins)0;
    case 'z':
        return reader->module->idle_inputs;
    default:
        return vcd->header.levels.pins;
    }
}

/* `value` is empty for a real number or a string. */
static bool change_signal(struct reader *reader, struct span code, struct span value)
{
    struct vcd *vcd = reader->state;
    struct levels *levels = &vcd->header.levels;
    struct trace_signal *signal = vcd_header_find(&vcd->header, code);
    if (!signal)
        return reject(reader, code, "is not the code of any $var in the header");
    if (value.length == 1 && signal_width(signal) == 1 && digit_value(*value.start) < 2)
        signal_see_level(signal, *value.start == '1');
    for (vfd_pins pins = value.length ? levels->map.bound : 0; pins; pins &= pins - 1) {
        int bit = __builtin_ctz(pins);
        const struct pin_binding *binding = &levels->map.bindings[bit];
        if (binding->signal->code[0] != code.start[0] ||
            strncmp(binding->signal->code, code.start, code.length) != 0 ||
            binding->signal->code[code.length])
            continue;
        vfd_pins after = levels_after(reader, digit_at(value, (size_t)binding->position));
        levels_set(levels, bit, after >> bit & 1);
    }
    input_move_to(reader->input, code.start + code.length);
    return true;
}

static void keep_rightmost(struct value *value, struct span digits)
{
    size_t size = sizeof value->digits;
    size_t taken = digits.length < size ? digits.length : size;
    size_t kept = value->count < size - taken ? value->count : size - taken;
    memmove(value->digits, value->digits + value->count - kept, kept);
    memcpy(value->digits + kept, digits.start + digits.length - taken, taken);
    value->count = kept + taken;
}

/* The value of "b1010 !", "r1.5 !" or "stext !", which may be longer than the lookahead. */
static bool read_value(struct reader *reader, struct span part)
{
    struct vcd *vcd = reader->state;
    if (vcd->phase == IN_BITS && strspn(part.start, LEVELS) < part.length)
        return reject(reader, part, "is no vector: expected digits such as 0, 1, x and z");
    if (vcd->phase == IN_BITS)
        keep_rightmost(&vcd->value, part);
    if (*input_move_to(reader->input, part.start + part.length))
        vcd->phase = BEFORE_CODE;
    return true;
}

/* $dumpvars and its like only bracket value changes, which are read as any others. */
static bool read_keyword(struct reader *reader, struct span token)
{
    static const char *const brackets[] = {"$end",    "$dumpvars", "$dumpall",
                                           "$dumpon", "$dumpoff",  NULL};
    struct vcd *vcd = reader->state;
    if (span_is(token, "$dumpoff"))
        reader_note_once(reader, &vcd->noted_gap,
                         "has $dumpoff: whatever the host sent from there to the next $dumpon is "
                         "missing, and can look like a mistake");
    if (span_is_among(token, brackets))
        input_move_to(reader->input, token.start + token.length);
    else if (span_is(token, "$comment"))
        input_skip_past(reader->input, "$end");
    else
        return reject(reader, token, "cannot follow $enddefinitions. Are two files joined?");
    return true;
}

static bool read_token(struct reader *reader, const char *at)
{
    struct vcd *vcd = reader->state;
    if (vcd->phase == IN_BITS || vcd->phase == IN_OTHER_VALUE)
        return read_value(reader, token_at(at));
    at = input_skip_space(reader->input);
    if (!at || !*at)
        return true;
    struct span token = token_at(at);
    if (vcd->phase == BEFORE_CODE) {
        vcd->phase = BETWEEN_TOKENS;
        return change_signal(reader, token, (struct span){vcd->value.digits, vcd->value.count});
    }
    if (*at == '#')
        return read_moment(reader, token);
    if (*at == '$')
        return read_keyword(reader, token);
    if (strchr("bBrRsS", *at)) {
        vcd->phase = (*at | 0x20) == 'b' ? IN_BITS : IN_OTHER_VALUE;
        vcd->value.count = 0;
        return read_value(reader, span_between(at + 1, at + token.length));
    }
    if (strchr(LEVELS, *at) && token.length > 1)
        return change_signal(reader, token_at(at + 1), (struct span){at, 1});
    return reject(reader, token, "is neither a time, such as #100, nor a change, such as 1!");
}

static bool finish(struct reader *reader)
{
    const struct vcd *vcd = reader->state;
    if (vcd->phase != BETWEEN_TOKENS || input_ended_before(reader->input, "$end"))
        note_cut_short(reader);
    return levels_finish(reader);
}

const struct trace_format trace_format_vcd = {
    .name = "vcd",
    .state_size = sizeof(struct vcd),
    .recognise = vcd_header_recognise,
    .read_header = read_header,
    .start = levels_start,
    .read = read_token,
    .flush = levels_flush,
    .finish = finish,
    .release = release,
};
