/* The start of what a host did, kept so that trials can play it again: the levels of its lines, or
 * the events of a trace of bytes. Times count from the host's own start. */
#ifndef APP_ADVICE_SAMPLE_H
#define APP_ADVICE_SAMPLE_H

#include "formats/trace/event.h"
#include "formats/trace/lines.h"
#include "util/writer.h"

/* In changes: enough to see whether a host has begun well; as many as a search for advice looks at;
 * and as many as its result is tried on. */
enum { SAMPLE_START = 1 << 14, SAMPLE_SEARCHED = 1 << 16, SAMPLE_MAX_CHANGES = 1 << 20 };

struct change {
    vfd_time time;
    line_set high, floating;
    uint32_t allowed_delay; /* by vfd_allow_delay(), since the change before */
};

/* For whoever plays the change at that time. */
static inline void change_allow_delay(const struct change *change, vfd *module, vfd_time time)
{
    if (!change->allowed_delay)
        return;
    vfd_advance(module, time);
    vfd_allow_delay(module, change->allowed_delay);
}

enum sample_end {
    SAMPLE_STOPPED, /* the host has got no further than `end` */
    SAMPLE_ENDED,   /* it has sent all that it has */
    SAMPLE_CUT      /* it went on, but no more was kept */
};

/* All zeros is an empty sample. */
struct sample {
    struct line_names lines;
    struct change *changes;
    size_t count, capacity;

    struct writer events, bytes; /* in place of lines: struct trace_event, and the bytes of each */

    enum sample_end how_it_ends;
    vfd_time end;
};

/* Each returns false, and cuts the sample, when there is no more room. */
bool sample_add_change(struct sample *sample, struct change change);
bool sample_add_event(struct sample *sample, const struct trace_event *event);

void sample_release(struct sample *sample);

/* ---- What the lines do, in the sample's first `count` changes ---- */

struct line_activity {
    uint32_t edges[MAX_SAMPLE_LINES];
    line_set moving;
    line_set fast; /* they have pulses as short as a byte's, and do not only tick */
};

struct line_activity sample_activity(const struct sample *sample, size_t count);

/* Whether the line is driven low once for as long as a reset takes, and then stays high. */
bool sample_pulses_low(const struct sample *sample, size_t count, int line);

/* Those that tick evenly from the very start, as a system clock or a dimmed LED does. */
line_set sample_free_running(const struct sample *sample, size_t count);

#endif
