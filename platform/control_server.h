/* The control socket's server: a line in and a line out, in order, for several clients at once.
 * A handler gives the lines their meaning. */
#ifndef PLATFORM_CONTROL_SERVER_H
#define PLATFORM_CONTROL_SERVER_H

#include <stddef.h>

#include "platform/loop.h"

enum { CONTROL_LINE_SIZE = 16384, CONTROL_MAX_CLIENTS = 64 };

struct control_server;

struct control_request {
    const char *line; /* with no terminator; NULL if it does not fit in CONTROL_LINE_SIZE */
    size_t length;
    uint64_t received, now;
    uint64_t retry_at; /* for the handler to set, when it has no answer yet */
    uint64_t state;    /* for the handler, between calls about one request; 0 at first */
};

/* Returns a line for free(), without its newline. After NULL it is called again on every turn, and
 * at `retry_at` at the latest. */
typedef char *control_handler(void *context, struct control_request *request);

struct control_server *control_server_open(struct loop *loop, const char *path,
                                           control_handler *handler, void *context,
                                           struct error *error);
void control_server_close(struct control_server *server);
void control_server_watch(const struct control_server *server);

/* Serve the ports between these two, so that a request cannot overtake bytes sent before it. */
void control_server_receive(struct control_server *server);
void control_server_answer(struct control_server *server, uint64_t now);

#endif
