/* A capture gives the time of a byte, but not the speed of a clocked link or a bus. Sent at the
 * usual speed, the bytes of a faster host would be late. So the bytes that follow a moment are held
 * until the next moment shows how long they can have taken. */
#ifndef FORMATS_TRACE_PACING_H
#define FORMATS_TRACE_PACING_H

#include "formats/trace/event.h"

enum { PACING_MAX_BYTES = 8192 };

/* Set `most` and zero the rest. */
struct pacing {
    size_t most; /* bytes that one moment may be the time of; more go at the usual speed */

    bool is_timed; /* only held bytes have come since `moment` */
    vfd_time moment;
    vfd_time duration; /* the shortest so far, as a host's clock does not vary; 0 if unknown */

    struct held_byte {
        vfd_action action;
        uint8_t value;
        uint64_t line;
    } held[PACING_MAX_BYTES];
    size_t count, released;
    bool has_next; /* the event that has ended the wait */
    struct trace_event next;
};

/* Put an event only when there is none to get. */
void pacing_put(struct pacing *pacing, const struct trace_event *event);
bool pacing_get(struct pacing *pacing, struct trace_event *event);

#endif
