/* Value Change Dumps, as simulators and logic analysers write them, read as levels on the pins. */
#include <inttypes.h>
#include <string.h>

#include "formats/trace/formats.h"
#include "formats/trace/vcd/pin_map.h"
#include "formats/trace/vcd/vcd_header.h"
#include "util/minmax.h"

static const char SPACE[] = " \t\n";
static const char LEVELS[] = "01xXzZlLhHuUwW-"; /* Verilog's four and VHDL's nine */

/* The rightmost digits of a value, which are all that a pin can be tapped from. */
struct value {
    char digits[PIN_MAP_MAX_PLACE + 1];
    size_t count;
};

struct vcd {
    struct vcd_header header;
    struct pin_map map;
    uint64_t ticks; /* the moment being read, as the file counts */
    vfd_time time;
    vfd_pins levels, emitted;
    bool started; /* the levels at time 0 have been emitted */
};

static bool read_header(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    return vcd_header_read(reader, &vcd->header) &&
           pin_map_propose(&vcd->map, &vcd->header.signals, reader);
}

static bool start(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    vcd->levels = reader->module->idle_inputs;
    return pin_map_settle(&vcd->map, &vcd->header.signals, reader);
}

static void release(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    vcd_signals_release(&vcd->header.signals);
}

static void emit_levels(struct reader *reader)
{
    struct vcd *vcd = reader->state;
    emit(reader, (struct trace_event){.kind = TRACE_PINS, .time = vcd->time, .pins = vcd->levels});
    vcd->emitted = vcd->levels;
    vcd->started = true;
}

static struct span token_at(const char *at)
{
    return (struct span){at, strcspn(at, SPACE)};
}

/* A fault in the very last token is where the writer was stopped. What came before it is good. */
static bool reject(struct reader *reader, struct span token, const char *why)
{
    const char *end = token.start + token.length;
    bool fills_the_window = token.length > SOURCE_LOOKAHEAD / 2;
    if (*end || fills_the_window)
        return reader_fail(reader, token.start, "\"%s\" %s", span_excerpt(token).text, why);
    reader_note(reader, "the file is cut short in line %" PRIu64 ": playing it up to there",
                source_line(reader->source));
    source_move_to(reader->source, end);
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

    if (ticks > vcd->ticks && (!vcd->started || vcd->levels != vcd->emitted))
        emit_levels(reader);
    vcd->ticks = ticks;
    vcd->time = time;
    source_move_to(reader->source, at);
    return true;
}

/* A value that is shorter than its vector is padded with zeros, or with its own x or z. */
static char digit_at(struct span value, size_t place)
{
    if (place < value.length)
        return value.start[value.length - 1 - place];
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
        return vcd->levels;
    }
}

/* `value` is empty for a real number or a string. */
static bool change_signal(struct reader *reader, struct span code, struct span value)
{
    struct vcd *vcd = reader->state;
    if (!vcd_signals_have_code(&vcd->header.signals, code))
        return reject(reader, code, "is not the code of any $var in the header");
    for (int bit = 0; bit < PIN_COUNT && value.length; bit++) {
        const struct tap *tap = &vcd->map.taps[bit];
        if (!tap->signal || tap->signal->code[0] != code.start[0] ||
            strncmp(tap->signal->code, code.start, code.length) != 0 ||
            tap->signal->code[code.length])
            continue;
        vfd_pins levels = levels_after(reader, digit_at(value, (size_t)tap->place));
        vcd->levels ^= (vcd->levels ^ levels) & 1U << bit;
    }
    source_move_to(reader->source, code.start + code.length);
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

/* "b1010 !", "r1.5 !" or "stext !". The value may be longer than the source can look ahead. */
static bool read_wide_change(struct reader *reader, const char *at)
{
    bool bits = (*at | 0x20) == 'b';
    struct value value;
    value.count = 0;
    for (struct span part = token_at(at + 1); part.length; part = token_at(at)) {
        if (bits && strspn(part.start, LEVELS) < part.length)
            return reject(reader, part, "is no vector: expected digits such as 0, 1, x and z");
        if (bits)
            keep_rightmost(&value, part);
        at = source_move_to(reader->source, part.start + part.length);
    }
    source_move_to(reader->source, at + token_at(at).length);
    struct span code = token_at(source_skip_space(reader->source));
    return change_signal(reader, code, (struct span){value.digits, value.count});
}

/* $dumpvars and its like only bracket value changes, which are read as any others. */
static bool read_keyword(struct reader *reader, struct span token)
{
    static const char *const BRACKETS[] = {"$end", "$dumpvars", "$dumpall", "$dumpon", "$dumpoff"};
    for (size_t i = 0; i < COUNT(BRACKETS); i++) {
        if (span_is(token, BRACKETS[i])) {
            source_move_to(reader->source, token.start + token.length);
            return true;
        }
    }
    if (!span_is(token, "$comment"))
        return reject(reader, token, "cannot follow $enddefinitions. Are two files joined?");
    return source_skip_past(reader->source, "$end") ||
           reject(reader, token_at(source_text(reader->source)), "has no $end");
}

static bool read_token(struct reader *reader)
{
    struct span token = token_at(source_skip_space(reader->source));
    const char *at = token.start;
    if (!*at)
        return true;
    if (*at == '#')
        return read_moment(reader, token);
    if (*at == '$')
        return read_keyword(reader, token);
    if (strchr("bBrRsS", *at))
        return read_wide_change(reader, at);
    if (strchr(LEVELS, *at) && token.length > 1)
        return change_signal(reader, token_at(at + 1), (struct span){at, 1});
    return reject(reader, token, "is neither a time, such as #100, nor a change, such as 1!");
}

/* The capture lasts until its last time, whether or not a pin changes then. */
static bool finish(struct reader *reader)
{
    emit_levels(reader);
    return true;
}

const struct trace_format vcd_format = {
    .name = "vcd",
    .state_size = sizeof(struct vcd),
    .recognise = vcd_header_recognise,
    .read_header = read_header,
    .start = start,
    .read = read_token,
    .finish = finish,
    .release = release,
};
