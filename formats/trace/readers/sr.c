/* A session of sigrok or DSView, once it is unpacked: its metadata, a zero byte, and units of
 * `unitsize` bytes. sigrok's unit is a sample, with the channel `probe1` in the lowest bit of its
 * first byte. DSView's has a byte for each channel in turn: eight samples, from the lowest bit. */
#include <inttypes.h>

#include "formats/trace/levels.h"
#include "formats/trace/sr_archive.h"

enum { MAX_UNIT_SIZE = 1024, MAX_LINE = 1024, MAX_WATCHED = 64, UNITS_AT_ONCE = sizeof(uint64_t) };

struct sr {
    struct levels levels;
    bool in_device; /* the section that describes the samples */
    bool by_dsview;
    size_t metadata_size, unit_size;
    vfd_pins masked;                             /* the bindings that `mask` was made for */
    uint64_t sample;                             /* the number of the next */
    uint8_t mask[UNITS_AT_ONCE * MAX_UNIT_SIZE]; /* the bits that end a run, for so many units */
};

static bool recognise(struct span start)
{
    struct span first = {start.start, start.length < 9 ? start.length : 9};
    return (span_has(first, "[global]") && span_has(start, "[device 1]")) ||
           (span_is(first, "[version]") && span_has(start, "\nunitsize="));
}

static bool fail_damaged(struct reader *reader, const char *why)
{
    return error_set(reader->error, "%s: this session cannot be read: %s; save it again",
                     reader->name, why);
}

/* ---- The metadata, a line at a time ---- */

static bool read_setting(struct reader *reader, const char *at)
{
    struct sr *sr = reader->state;
    scan_blanks(&at);
    if (scan_text(&at, "[header]"))
        sr->in_device = sr->by_dsview = true;
    else if (*at == '[')
        sr->in_device = scan_text(&at, "[device 1]");
    const char *equals = strchr(at, '=');
    if (!sr->in_device || !equals)
        return true;

    struct span key = span_trim(span_between(at, equals)), value = span_rest_of_line(equals + 1);
    uint64_t number = 0;
    if (span_is(key, "samplerate"))
        sr->levels.sample_rate = levels_parse_sample_rate(value.start);
    else if (span_is(key, "unitsize") && scan_number(&value.start, 10, &number))
        sr->unit_size = number <= MAX_UNIT_SIZE ? (size_t)number : 0;
    else if (scan_text(&at, "probe") && scan_number(&at, 10, &number))
        return levels_add_channel(reader, value,
                                  sr->by_dsview         ? 8 * sr->levels.signals.count
                                  : number <= INT32_MAX ? (size_t)number - 1
                                                        : SIZE_MAX);
    return true;
}

static bool end_metadata(struct reader *reader)
{
    const struct sr *sr = reader->state;
    if (!sr->levels.signals.count || (sr->by_dsview && !sr->unit_size))
        return error_set(reader->error,
                         "%s: this session has no logic channels; export its voltages as CSV",
                         reader->name);
    if (sr->by_dsview && sr->unit_size != sr->levels.signals.count)
        return fail_damaged(reader, "it names other channels than it has samples of");
    if (!sr->unit_size)
        return fail_damaged(reader, "its unitsize is not from 1 to the limit of 1024");
    for (size_t i = 0; i < sr->levels.signals.count; i++)
        if (sr->levels.signals.items[i].channel >= 8 * sr->unit_size)
            return fail_damaged(reader, "it names a channel that its samples have no bit for");
    return levels_need_sample_rate(reader) && levels_end_header(reader);
}

static bool read_header(struct reader *reader)
{
    struct sr *sr = reader->state;
    struct span rest = input_bytes(reader->input);
    char line[MAX_LINE + 1] = "";
    size_t length = 0;
    for (; length < rest.length && length < MAX_LINE && !strchr("\r\n", rest.start[length]);
         length++)
        line[length] = rest.start[length];
    if (length == rest.length)
        return fail_damaged(reader, "it ends in its metadata, or is no session at all");
    if (length == MAX_LINE || (sr->metadata_size += length + 1) > SR_MAX_METADATA)
        return fail_damaged(reader,
                            "its metadata is past the limit of 1 MiB, or 1023 bytes a line");
    input_take_bytes(reader->input, length + 1);
    reader->in_header = rest.start[length] != '\0';
    return read_setting(reader, line) && (reader->in_header || end_metadata(reader));
}

/* ---- The samples ---- */

static size_t samples_per_unit(const struct sr *sr)
{
    return sr->by_dsview ? 8 : 1;
}

/* The signal's samples in a unit, the first in the lowest bit. */
static unsigned levels_of(const struct sr *sr, const struct trace_signal *signal,
                          const uint8_t *unit)
{
    return unit[signal->channel / 8] >> signal->channel % 8 & (sr->by_dsview ? 0xFF : 1);
}

static void add_to_mask(struct sr *sr, const struct trace_signal *signal)
{
    for (size_t i = 0; i < UNITS_AT_ONCE; i++)
        sr->mask[i * sr->unit_size + signal->channel / 8] |=
            (uint8_t)(sr->by_dsview ? 0xFF : 1U << signal->channel % 8);
}

/* A run ends where a pin changes, and where any other line does so for the first time. */
static void watch_signals(struct sr *sr, const uint8_t *unit)
{
    struct signal_table *signals = &sr->levels.signals;
    size_t count = signals->count < MAX_WATCHED ? signals->count : MAX_WATCHED;
    bool has_news = sr->sample == 0 || sr->masked != sr->levels.map.bound;
    for (size_t i = 0; i < count; i++) {
        bool had_moved = signal_has_moved(&signals->items[i]);
        for (size_t k = 0; k < samples_per_unit(sr); k++)
            signal_see_level(&signals->items[i], levels_of(sr, &signals->items[i], unit) >> k & 1);
        has_news |= signal_has_moved(&signals->items[i]) != had_moved;
    }
    if (!has_news)
        return;
    memset(sr->mask, 0, sizeof sr->mask);
    sr->masked = sr->levels.map.bound;
    for (size_t i = 0; i < count; i++)
        if (!signal_has_moved(&signals->items[i]))
            add_to_mask(sr, &signals->items[i]);
    for (vfd_pins pins = sr->levels.map.bound; pins; pins &= pins - 1)
        add_to_mask(sr, sr->levels.map.bindings[__builtin_ctz(pins)].signal);
}

static uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* How many units, from the first, are the same under the mask. Nearly all of a capture is such
 * runs, so each unit is compared with the next a word at a time. */
static size_t run_length(const struct sr *sr, const uint8_t *samples, size_t count)
{
    size_t unit = sr->unit_size, period = UNITS_AT_ONCE * unit, end = (count - 1) * unit;
    size_t at = 0, phase = 0;
    while (at + sizeof(uint64_t) <= end &&
           !((word_at(samples + at) ^ word_at(samples + at + unit)) & word_at(sr->mask + phase))) {
        at += sizeof(uint64_t);
        phase = phase + sizeof(uint64_t) == period ? 0 : phase + sizeof(uint64_t);
    }
    while (at < end && !((samples[at] ^ samples[at + unit]) & sr->mask[at % unit]))
        at++;
    return at / unit + 1;
}

static bool move_to_sample(struct reader *reader, uint64_t sample)
{
    vfd_time time = levels_time_of_sample(reader->state, sample);
    if (time == VFD_NEVER)
        return fail_damaged(reader, "it lasts past the limit of 250 years");
    if (sample)
        levels_move_to(reader, time);
    return true;
}

static bool read_run(struct reader *reader, const char *bytes)
{
    struct sr *sr = reader->state;
    const uint8_t *samples = (const uint8_t *)bytes;
    size_t size = input_bytes(reader->input).length, count = size / sr->unit_size;
    if (!count) {
        reader_note(reader, "the file is cut short in sample %" PRIu64 ": playing it up to there",
                    sr->sample);
        input_take_bytes(reader->input, size);
        return true;
    }
    bool is_steady = true;
    for (size_t k = 0; k < samples_per_unit(sr); k++) {
        if (!move_to_sample(reader, sr->sample + k))
            return false;
        vfd_pins before = sr->levels.pins;
        for (vfd_pins pins = sr->levels.map.bound; pins; pins &= pins - 1) {
            int bit = __builtin_ctz(pins);
            levels_set(&sr->levels, bit,
                       levels_of(sr, sr->levels.map.bindings[bit].signal, samples) >> k & 1);
        }
        is_steady &= k == 0 || sr->levels.pins == before;
    }
    watch_signals(sr, samples);
    size_t length = is_steady ? run_length(sr, samples, count) : 1;
    sr->sample += length * samples_per_unit(sr);
    input_take_bytes(reader->input, length * sr->unit_size);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct sr *sr = reader->state;
    return move_to_sample(reader, sr->sample) && levels_finish(reader);
}

const struct trace_format trace_format_sr = {
    .name = "sr",
    .state_size = sizeof(struct sr),
    .recognise_bytes = recognise,
    .read_header = read_header,
    .start = levels_start,
    .read = read_run,
    .finish = finish,
    .release = levels_release,
};
