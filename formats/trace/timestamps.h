/* Turns the time stamps of a capture into moments of the trace. */
#ifndef FORMATS_TRACE_TIMESTAMPS_H
#define FORMATS_TRACE_TIMESTAMPS_H

#include "formats/trace/reader.h"

/* All zeros at first. */
struct timestamps {
    bool started, noted_pace;
    int64_t origin, last;
    uint64_t days_passed;
    vfd_time moment;
};

/* For the time of day, with or without a date: the first stamp is time 0. Such a clock may pass
 * midnight or be set back. */
void timestamps_wall_clock(struct reader *reader, struct timestamps *timestamps, int64_t time);

/* For the capture's own clock. Its times are kept, to match what the tool shows, unless they begin
 * below zero. Fails, at `at`, if time runs backwards. */
bool timestamps_elapsed(struct reader *reader, struct timestamps *timestamps, int64_t time,
                        const char *at);

/* The same where each byte has its own time, with a note if the baud rate is too low for them. */
bool timestamps_byte_time(struct reader *reader, struct timestamps *timestamps, int64_t time,
                          const char *at);

#endif
