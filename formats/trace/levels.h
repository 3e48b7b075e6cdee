/* What all captures of levels share: their signals become one stream of TRACE_PINS events.
 *
 * A format's state begins with a struct levels. Its header fills in the signals, and ends with
 * levels_end_header(). Its steps then call levels_move_to() for each time, and levels_set() for
 * each pin that changes at that time. */
#ifndef FORMATS_TRACE_LEVELS_H
#define FORMATS_TRACE_LEVELS_H

#include "formats/trace/pin_map.h"

#define LEVELS_MAX_RATE 1e10 /* Hz */

struct levels {
    struct signal_table signals;
    struct pin_map map;
    uint64_t sample_rate; /* Hz; 0 if it is not known */
    vfd_time time, emitted_time;
    vfd_pins pins, emitted;
    bool started; /* the levels at time 0 have been emitted */
    bool noted_gap;
};

/* Adds an analyser's channel, which the format knows by that number. */
bool levels_add_channel(struct reader *reader, struct span name, size_t channel);

/* Finds the pins, and gives the trace's header their link and the sample period. --sample-rate wins
 * over the capture's own. */
bool levels_end_header(struct reader *reader);

/* Fails, with the cure, if the sample rate is not known. */
bool levels_need_sample_rate(struct reader *reader);

/* "24 MHz", "1.5kHz" or "1000000". Gives 0 for anything else, and for more than 10 GHz. */
uint64_t levels_parse_sample_rate(const char *text);

/* When the sample of that number was taken; VFD_NEVER if that is past the limit of time. */
vfd_time levels_time_of_sample(const struct levels *levels, uint64_t sample);

/* Says, once, that the capture lacks a stretch of time. */
void levels_note_gap(struct reader *reader);

/* Ends the present moment, whose changes all take effect together. */
void levels_move_to(struct reader *reader, vfd_time time);

static inline void levels_set(struct levels *levels, int bit, bool high)
{
    levels->pins = (levels->pins & ~(1U << bit)) | (vfd_pins)high << bit;
}

enum { LEVEL_NONE = -1, LEVEL_UNKNOWN = 2 };

/* Gives a line's level to the pins that follow it. Any but 0 and 1 leaves them as they are. */
void levels_take(struct reader *reader, struct trace_signal *signal, int level);

/* For a struct trace_format. */
bool levels_start(struct reader *reader);
bool levels_flush(struct reader *reader);
bool levels_finish(struct reader *reader);
void levels_release(struct reader *reader);

#endif
