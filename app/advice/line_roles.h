/* What the lines' own movements say of their roles, so that few wirings need a trial. */
#ifndef APP_ADVICE_LINE_ROLES_H
#define APP_ADVICE_LINE_ROLES_H

#include "app/advice/sample.h"

/* How the other lines behave around one that is taken for a clock or a strobe. */
struct line_roles {
    /* Less is nearer: the mean log2 of the nanoseconds from each edge to the clock's nearest. */
    double distance[MAX_SAMPLE_LINES];

    /* The share of a line's changes that came after an odd number of pulses. RS and R/W on a 4-bit
     * bus have none, since they change between bytes. */
    double odd_changes[MAX_SAMPLE_LINES];

    line_set controls; /* they come near the clock, and are still between its edges, as RS is */
    line_set selects;  /* they are low only around the clock's bursts */
    bool pulses_high, pulses_low; /* it can be a strobe of that polarity; perhaps both */
};

/* In the sample's first `count` changes. */
struct line_roles line_roles_around(const struct sample *sample, size_t count, int clock);

/* The `count` lines of a set that have the least of some measure. */
line_set least_lines(line_set lines, const double measure[MAX_SAMPLE_LINES], int count);

/* The lines as their names count them: CH2 before CH10, and 13 before A0. */
void lines_in_order(const struct line_names *lines, int order[MAX_SAMPLE_LINES]);

#endif
