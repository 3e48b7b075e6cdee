#include "app/advice/sample.h"

#include <stdlib.h>

#include "util/minmax.h"

enum { MAX_EVENT_BYTES = 1 << 20 };

#define SLOWEST_PULSE VFD_MS         /* nine bits at 9600 baud */
#define SHORTEST_RESET (50 * VFD_US) /* longer than setting up a pin takes */

static bool cut(struct sample *sample)
{
    sample->how_it_ends = SAMPLE_CUT;
    return false;
}

static bool make_room(struct sample *sample)
{
    if (sample->count < sample->capacity)
        return true;
    size_t capacity = sample->capacity ? 2 * sample->capacity : 256;
    struct change *changes = capacity <= SAMPLE_MAX_CHANGES
                                 ? realloc(sample->changes, capacity * sizeof *changes)
                                 : NULL;
    if (!changes)
        return false;
    sample->changes = changes;
    sample->capacity = capacity;
    return true;
}

bool sample_add_change(struct sample *sample, struct change change)
{
    if (sample->how_it_ends == SAMPLE_CUT || !make_room(sample))
        return cut(sample);
    sample->changes[sample->count++] = change;
    sample->end = change.time;
    return true;
}

bool sample_add_event(struct sample *sample, const struct trace_event *event)
{
    if (sample->how_it_ends == SAMPLE_CUT ||
        sample->events.size + sample->bytes.size > MAX_EVENT_BYTES)
        return cut(sample);
    if (trace_event_has_bytes(event->kind))
        writer_put(&sample->bytes, event->bytes, event->count);
    if (!sample->bytes.failed)
        writer_put(&sample->events, event, sizeof *event);
    return !(sample->events.failed || sample->bytes.failed) || cut(sample);
}

void sample_release(struct sample *sample)
{
    free(sample->changes);
    free(sample->events.bytes);
    free(sample->bytes.bytes);
    *sample = (struct sample){0};
}

struct line_activity sample_activity(const struct sample *sample, size_t count)
{
    struct line_activity activity = {0};
    vfd_time last_edges[MAX_SAMPLE_LINES] = {0};
    for (size_t i = 1; i < count; i++) {
        line_set changed = sample->changes[i].high ^ sample->changes[i - 1].high;
        activity.moving |= changed;
        for (; changed; changed &= changed - 1) {
            int line = __builtin_ctz(changed);
            vfd_time pulse = sample->changes[i].time - last_edges[line];
            if (activity.edges[line]++ > 1 && pulse < SLOWEST_PULSE)
                activity.fast |= only_line(line);
            last_edges[line] += pulse;
        }
    }
    activity.fast &= ~sample_free_running(sample, count);
    return activity;
}

bool sample_pulses_low(const struct sample *sample, size_t count, int line)
{
    int pulses = 0;
    vfd_time fell = VFD_NEVER;
    for (const struct change *change = sample->changes; change < sample->changes + count;
         change++) {
        if (!line_is_in(change->high | change->floating, line)) {
            fell = time_min(fell, change->time);
        } else if (fell != VFD_NEVER) {
            pulses += fell > 0 && change->time - fell >= SHORTEST_RESET;
            fell = VFD_NEVER;
        }
    }
    return pulses == 1 && fell == VFD_NEVER;
}

line_set sample_free_running(const struct sample *sample, size_t count)
{
    enum { ENOUGH_PERIODS = 32 };
    struct {
        vfd_time rose, shortest, longest;
        int periods;
    } lines[MAX_SAMPLE_LINES] = {0}, *line;
    for (size_t i = 1; i < count; i++) {
        const struct change *change = &sample->changes[i];
        for (line_set rising = change->high & ~change[-1].high; rising; rising &= rising - 1) {
            line = &lines[__builtin_ctz(rising)];
            vfd_time period = change->time - line->rose;
            line->shortest = line->periods++ < 2 ? period : time_min(line->shortest, period);
            line->longest = time_max(line->longest, period);
            line->rose = change->time;
        }
    }
    line_set even = 0;
    for (line = lines; line < lines + MAX_SAMPLE_LINES; line++)
        if (line->periods >= ENOUGH_PERIODS && line->longest <= 2 * line->shortest)
            even |= only_line((int)(line - lines));
    return even;
}
