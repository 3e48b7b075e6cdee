/* Stands between a trace and its module. It keeps the trace's start for trials, finds the pins that
 * a waveform leaves open, and turns the levels of its lines into those of the pins. */
#ifndef APP_ADVICE_CAPTURE_ADVISER_H
#define APP_ADVICE_CAPTURE_ADVISER_H

#include "app/advice/advice.h"
#include "formats/trace/trace.h"

/* The first five members are the caller's to fill in, and the rest begin as zeros. */
struct capture_adviser {
    struct trace *trace;
    struct writer *notes; /* or NULL */
    const struct environment *environment;
    bool keeps_sample; /* for advice; otherwise it is kept only to find pins */
    struct trace_lines lines;

    struct settings settings;
    struct sample sample;
    size_t next_look; /* when the sample has so many changes */
    uint64_t work;
    line_set ignored;
    struct pin_levels levels;

    /* What was read ahead to find the pins, and has yet to be played. */
    struct writer file_lines; /* a uint64_t for each change */
    size_t ahead, played;
    bool has_ended;
    struct error failure; /* that it stopped at, if any */

    struct advice advice;
    bool has_advice;
    size_t advised_at; /* the sample's size then, plus one */
};

/* Call after trace_start(), until it is TRACE_READY. It reads ahead only if pins are open. `link`
 * and `bus` are the user's choice, if any, and become those that go with the pins. */
enum trace_status adviser_find_pins(struct capture_adviser *adviser,
                                    const struct settings *settings, struct jumpers *jumpers,
                                    bool input_paused, struct error *error);

/* Then call this, with the module and the settings that have made it. */
void adviser_start(struct capture_adviser *adviser, const struct settings *settings,
                   const vfd *module);

/* As trace_read(). */
enum trace_status adviser_read(struct capture_adviser *adviser, struct trace_event *event,
                               struct error *error);

/* The advice for what has been read so far, or NULL. The second is advice_conclude(). */
const struct advice *adviser_advise(struct capture_adviser *adviser, const vfd *module);
void adviser_conclude(struct capture_adviser *adviser, vfd *module);

void adviser_release(struct capture_adviser *adviser);

#endif
