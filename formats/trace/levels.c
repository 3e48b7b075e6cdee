#include "formats/trace/levels.h"

#include <stdio.h>

#include "util/duration.h"

bool levels_add_channel(struct reader *reader, struct span name, size_t channel)
{
    struct levels *levels = reader->state;
    char code[24];
    snprintf(code, sizeof code, "%zu", channel);
    struct excerpt text = span_excerpt(name);
    struct trace_signal signal = {
        .code = code, .path = text.text, .name = text.text, .channel = channel, .has_bits = true};
    return signal_table_add(&levels->signals, signal) ||
           error_set(reader->error, "%s: there are more channels than the limit of %d",
                     reader->name, SIGNAL_MAX_COUNT);
}

bool levels_end_header(struct reader *reader)
{
    struct levels *levels = reader->state;
    reader->signals = &levels->signals;
    if (reader->options.sample_rate)
        levels->sample_rate = reader->options.sample_rate;
    if (levels->sample_rate)
        reader->header.sample_period = (VFD_SECOND - 1) / levels->sample_rate + 1;
    return pin_map_propose(&levels->map, &levels->signals, reader);
}

bool levels_need_sample_rate(struct reader *reader)
{
    const struct levels *levels = reader->state;
    return levels->sample_rate || reader->options.sample_rate ||
           error_set(reader->error,
                     "%s: the capture counts samples, and does not say how fast they were taken; "
                     "give that with --sample-rate, as in --sample-rate 24M",
                     reader->name);
}

uint64_t levels_parse_sample_rate(const char *text)
{
    const char *unit = text;
    int64_t rate = 0;
    scan_blanks(&unit);
    const char *number = unit;
    if (!scan_decimal(&unit, 1, &rate))
        return 0;
    scan_blanks(&unit);
    vfd_time factor = scan_char(&unit, 'k')   ? 1000
                      : scan_char(&unit, 'M') ? 1000000
                      : scan_char(&unit, 'G') ? 1000000000
                                              : 1;
    scan_decimal(&number, factor, &rate);
    return rate > 0 && rate <= (int64_t)LEVELS_MAX_RATE ? (uint64_t)rate : 0;
}

vfd_time levels_time_of_sample(const struct levels *levels, uint64_t sample)
{
    uint64_t rate = levels->sample_rate, seconds = sample / rate;
    return seconds < VFD_TIME_LIMIT / VFD_SECOND
               ? seconds * VFD_SECOND + sample % rate * VFD_SECOND / rate
               : VFD_NEVER;
}

void levels_note_gap(struct reader *reader)
{
    struct levels *levels = reader->state;
    if (!levels->noted_gap)
        reader_note(reader,
                    "the capture has a gap at %s: whatever the host sent in it is missing, and "
                    "can look like a mistake",
                    duration_format(levels->time).text);
    levels->noted_gap = true;
}

void levels_take(struct reader *reader, struct trace_signal *signal, int level)
{
    struct levels *levels = reader->state;
    if (level == LEVEL_UNKNOWN && signal->roles && (signal->was_low || signal->was_high))
        levels_note_gap(reader);
    if (level != 0 && level != 1)
        return;
    signal_see_level(signal, level);
    levels->pins = level ? levels->pins | signal->pins : levels->pins & ~signal->pins;
}

static void emit(struct reader *reader, vfd_pins pins)
{
    struct levels *levels = reader->state;
    reader_emit(reader,
                (struct trace_event){.kind = TRACE_PINS, .time = levels->time, .pins = pins});
    levels->emitted = pins;
    levels->emitted_time = levels->time;
    levels->started = true;
}

void levels_move_to(struct reader *reader, vfd_time time)
{
    struct levels *levels = reader->state;
    if (!levels->started || (levels->pins ^ levels->emitted) & levels->map.bound)
        emit(reader, levels->pins);
    levels->time = time;
}

bool levels_start(struct reader *reader)
{
    struct levels *levels = reader->state;
    if (!pin_map_finish(&levels->map, &levels->signals, reader))
        return false;
    levels->pins = levels->map.idle;
    for (vfd_pins pins = levels->map.bound; pins; pins &= pins - 1) {
        const struct pin_binding *binding = &levels->map.bindings[__builtin_ctz(pins)];
        struct trace_signal *signal =
            &levels->signals.items[binding->signal - levels->signals.items];
        signal->pins |= pins & -pins;
        signal->roles |= reader->options.lines ? binding->roles : pins & -pins;
    }
    return true;
}

/* Lets the module run up to the latest time. More changes may follow at that time, so they wait. */
bool levels_flush(struct reader *reader)
{
    const struct levels *levels = reader->state;
    if (levels->started && levels->time > levels->emitted_time)
        emit(reader, levels->emitted);
    return true;
}

/* The capture lasts until its last time, whether or not a pin changes then. */
bool levels_finish(struct reader *reader)
{
    const struct levels *levels = reader->state;
    emit(reader, levels->pins);
    return true;
}

void levels_release(struct reader *reader)
{
    struct levels *levels = reader->state;
    signal_table_release(&levels->signals);
}
