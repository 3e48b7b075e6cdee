/* Sends a trace's events to a module, as its host would have. */
#ifndef APP_EVENT_SENDER_H
#define APP_EVENT_SENDER_H

#include "app/session.h"
#include "formats/trace/trace.h"

/* With a snapshot of the module, this is enough to resume from between two events. */
struct sender_state {
    vfd_time origin;    /* the module's time at the trace's time 0 */
    vfd_time held_back; /* how far waiting for BUSY has put a pin capture behind its own times */
    vfd_time catch_up_time; /* if not 0, how long the next byte may take */
    bool has_levels;        /* the pins have been given their first levels */
    bool ended;

    /* For the verdict. */
    bool has_times, reads_status;
    vfd_time lateness; /* how long the link was still in use past the last TRACE_MOMENT */
    vfd_time delayed;  /* the longest that a byte has had to wait for that */
};

struct event_sender {
    vfd *module;
    vfd_flow flow;
    const char *name; /* of the trace */
    enum trace_status (*read)(void *context, struct trace_event *event, struct error *error);
    void *context;

    struct sender_state state;
    struct trace_event event;
    bool in_event; /* `event` is read, and not yet done */
    vfd_time due;  /* when it starts */
    size_t sent;   /* of its bytes */
};

/* Sends one event, or as much of it as comes by `until`. */
enum session_status sender_step(struct event_sender *sender, vfd_time until, struct error *error);

#endif
