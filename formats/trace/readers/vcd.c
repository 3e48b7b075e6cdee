/* Value Change Dumps, as simulators and logic analysers write them, read as levels on the pins. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/readers/vcd_header.h"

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

static bool start(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    const struct pin_map *map = &vcd->header.levels.map;
    if (!levels_start(reader))
        return false;
    for (vfd_pins pins = map->bound; pins; pins &= pins - 1) {
        const char *code = map->bindings[__builtin_ctz(pins)].signal->code;
        vcd_find_wire(&vcd->header, (struct span){code, strlen(code)})->pins |= pins & -pins;
    }
    return true;
}

static void release(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    levels_release(reader);
    free(vcd->header.wires);
}

static struct span token_at(const char *at)
{
    const char *end = at;
    while ((uint8_t)*end > ' ' || (*end && !vcd_is_space(*end)))
        end++;
    return (struct span){at, (size_t)(end - at)};
}

/* Most tokens end their line, and then the position is known without counting. */
static void end_token(struct trace_input *input, const char *end)
{
    if (*end != '\n') {
        input_move_to(input, end);
        return;
    }
    input->position = (struct text_position){input->position.line + 1, 1};
    input->text = end + 1;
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
    uint64_t of_parts = !part ? 0
                              : ticks / FEMTOSECONDS_PER_NS * part +
                                    ticks % FEMTOSECONDS_PER_NS * part / FEMTOSECONDS_PER_NS;
    return ticks < UINT64_MAX && !__builtin_mul_overflow(ticks, whole, time) &&
           !__builtin_add_overflow(*time, of_parts, time) && *time <= VFD_TIME_LIMIT;
}

static bool read_moment(struct reader *reader, const char *at)
{
    enum { DIGITS_THAT_FIT = 19 };
    struct vcd *vcd = reader->state;
    const char *digits = at + 1, *end = digits;
    uint64_t ticks = 0;
    vfd_time time = 0;
    for (unsigned digit; (digit = (unsigned)*end - '0') < 10; end++)
        ticks = ticks * 10 + digit;
    if (end - digits > DIGITS_THAT_FIT)
        scan_number(&(const char *){digits}, 10, &ticks);
    struct span token = {at, (size_t)(end - at) + token_at(end).length};
    if (end == digits || end != at + token.length)
        return reject(reader, token, "is no time: expected # and a whole number");
    if (ticks < vcd->ticks)
        return reject(reader, token, "runs backwards: times must not fall. Are two files joined?");
    if (!ticks_to_time(ticks, vcd->header.tick, &time))
        return reject(reader, token, "is past the limit of 250 years: check the $timescale");

    if (ticks > vcd->ticks)
        levels_move_to(reader, time);
    vcd->ticks = ticks;
    end_token(reader->input, end);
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
    if (digit == '0' || digit == '1')
        return -(vfd_pins)(digit & 1);
    switch (digit | 0x20) {
    case 'l':
        return 0;
    case 'h':
        return ~(vfd_pins)0;
    case 'z':
        return vcd->header.levels.map.floating;
    default:
        return vcd->header.levels.pins;
    }
}

/* `value` is empty for a real number or a string. */
static inline bool change_signal(struct reader *reader, struct span code, struct span value)
{
    struct vcd *vcd = reader->state;
    struct levels *levels = &vcd->header.levels;
    const struct vcd_wire *wire = vcd_find_wire(&vcd->header, code);
    if (!wire->signal)
        return reject(reader, code, "is not the code of any $var in the header");
    if (value.length == 1 && wire->is_line && digit_value(*value.start) < 2)
        signal_see_level(wire->signal, *value.start == '1');
    for (vfd_pins pins = value.length ? wire->pins : 0; pins; pins &= pins - 1) {
        int bit = __builtin_ctz(pins);
        char digit = digit_at(value, (size_t)levels->map.bindings[bit].position);
        levels_set(levels, bit, levels_after(reader, digit) >> bit & 1);
    }
    end_token(reader->input, code.start + code.length);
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
    if ((uint8_t)*at <= ' ' || (uint8_t)*at > '~')
        at = input_skip_space(reader->input);
    if (!at || !*at)
        return true;
    if (*at == '#' && vcd->phase == BETWEEN_TOKENS)
        return read_moment(reader, at);
    struct span token = token_at(at);
    if (vcd->phase == BEFORE_CODE) {
        vcd->phase = BETWEEN_TOKENS;
        return change_signal(reader, token, (struct span){vcd->value.digits, vcd->value.count});
    }
    if (token.length > 1 && (digit_value(*at) < 2 || strchr(LEVELS, *at)))
        return change_signal(reader, (struct span){at + 1, token.length - 1}, (struct span){at, 1});
    if (*at == '$')
        return read_keyword(reader, token);
    if (strchr("bBrRsS", *at)) {
        vcd->phase = (*at | 0x20) == 'b' ? IN_BITS : IN_OTHER_VALUE;
        vcd->value.count = 0;
        return read_value(reader, span_between(at + 1, at + token.length));
    }
    return reject(reader, token, "is neither a time, such as #100, nor a change, such as 1!");
}

/* As many as a step has room for. A fault is put off until the events before it have been played:
 * the next step meets it again. */
static bool read_tokens(struct reader *reader, const char *at)
{
    struct vcd *vcd = reader->state;
    const struct trace_input *input = reader->input;
    do {
        enum phase phase = vcd->phase;
        if (!read_token(reader, at)) {
            vcd->phase = phase;
            return reader->queue.event_count;
        }
        at = input->text;
    } while (!input->skip_past && input->end - at >= INPUT_LOOKAHEAD &&
             reader->queue.event_count < READER_MAX_EVENTS);
    return true;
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
    .start = start,
    .read = read_tokens,
    .flush = levels_flush,
    .finish = finish,
    .release = release,
};
