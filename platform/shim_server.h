/* Our side of the shim, which gives a pseudo-terminal the modem lines of a real port: having
 * programs load it, and answering its calls. */
#ifndef PLATFORM_SHIM_SERVER_H
#define PLATFORM_SHIM_SERVER_H

#include <stddef.h>

#include "platform/loop.h"

struct shim_port_state {
    bool dtr, rts, clear_to_send;
    size_t unsent;
    bool is_drained;
    int data_bits;
    bool parity;
};

/* The port that the calls are about. */
struct shim_port {
    struct shim_port_state (*get)(void *context);
    void (*set_outputs)(void *context, bool dtr, bool rts);
    void (*set_framing)(void *context, int data_bits, bool parity);
    void (*send_break)(void *context);
    void (*open_failed)(void *context, const char *path); /* of some other serial port */
};

struct shim_server;

struct shim_server_ops {
    struct shim_server *(*open)(struct loop *loop, const char *terminal,
                                const struct shim_port *port, void *context, struct error *error);
    void (*close)(struct shim_server *server);

    /* Read the terminal between these two, so that a call cannot overtake earlier bytes. */
    void (*receive)(struct shim_server *server);
    void (*answer)(struct shim_server *server);

    /* The shim's absolute path, or NULL if it is missing. */
    const char *(*path)(const struct shim_server *server);

    /* Has our children load it, and find the terminal at the path `as` too, if that is given. */
    bool (*preload)(const struct shim_server *server, const char *as, struct error *error);
};

/* NULL on a system that has no shim. */
extern const struct shim_server_ops *const shim_support;

#endif
