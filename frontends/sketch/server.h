/* Does on the wiring what a sketch's process has asked for. core/vfdemu/calls.h has the calls. */
#ifndef FRONTENDS_SKETCH_SERVER_H
#define FRONTENDS_SKETCH_SERVER_H

#include "app/host/wiring.h"
#include "frontends/common/live/console.h"
#include "frontends/sketch/boards.h"
#include "frontends/sketch/core/vfdemu/calls.h"

struct server_bus {
    enum sketch_bus_kind kind;
    int peripheral, input; /* the second is a line */
    bool is_monitor;       /* it is Serial, which reads the console */
};

struct server {
    struct sketch_shared *shared;
    struct wiring *wiring;
    struct console *console;
    const struct sketch_board *board;

    vfd_time start, horizon; /* by the module's clock */
    uint32_t done;           /* how many of the queued calls */
    int lines[SKETCH_PINS];  /* NO_LINE until the pin is used */
    int full_scale;          /* of the ADC */
    struct server_bus buses[SKETCH_BUSES];
};

/* For a process that is about to start, once the first four fields are set. */
void server_begin(struct server *server);

/* Lets the sketch run until then. */
void server_set_horizon(struct server *server, vfd_time horizon);

/* Does the calls that have been queued, and brings the wiring up to the sketch's time. The process
 * may still be running. */
void server_catch_up(struct server *server);

/* After that, for a process that is waiting: whether it waits for a later horizon. */
bool server_is_at_horizon(const struct server *server);
void server_answer(struct server *server);

/* For a process that has gone: the buses and the module finish their work. Returns false if time
 * reaches `until` first. */
bool server_drain(struct server *server, vfd_time until);

#endif
