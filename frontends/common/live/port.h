/* One way into a live module. ports.c lists the kinds. */
#ifndef FRONTENDS_COMMON_LIVE_PORT_H
#define FRONTENDS_COMMON_LIVE_PORT_H

#include "app/live/serial_port.h"
#include "frontends/common/options.h"
#include "platform/loop.h"

/* The most that a port reads at once. */
enum { PORT_CHUNK = 4096 };

/* What every port is given. It outlives them. */
struct port_setup {
    const struct options *options;
    struct loop *loop;
    struct tx_queue *queue;
    int reset_line; /* as serial_port has it */
};

struct port_kind {
    size_t size;                                      /* of its state, which starts as zeros */
    bool (*is_wanted)(const struct options *options); /* NULL if every run has it */

    /* close() follows even if this fails. */
    bool (*open)(void *port, const struct port_setup *setup, struct error *error);
    void (*close)(void *port);

    /* Tells the loop what to wake for, before it sleeps. */
    void (*watch)(void *port);
    void (*serve)(void *port, vfd_time now);

    /* Says where it is on standard error, after a lead such as "  and on ". */
    void (*announce)(const void *port, const char *lead);

    /* These may be NULL. They are its part of ports_export(), of what ports_announce() suggests to
     * try, and of ports_report_silence(). */
    bool (*set_variables)(const void *port, struct error *error);
    void (*suggest)(const void *port);
    void (*report_silence)(const void *port);
};

extern const struct port_kind pty_port, pipe_port, tcp_port, rfc2217_port, device_port;

/* How much to read now. A sender that is too fast is held back by not reading from it. */
static inline size_t port_room(const struct serial_port *serial)
{
    size_t room = tx_queue_room(serial->queue, serial->sender);
    return room < PORT_CHUNK ? room : PORT_CHUNK;
}

#endif
