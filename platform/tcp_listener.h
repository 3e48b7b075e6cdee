/* A listening socket from the [HOST:]PORT of an option. */
#ifndef PLATFORM_TCP_LISTENER_H
#define PLATFORM_TCP_LISTENER_H

#include "util/error.h"

struct tcp_listener {
    int socket;
    char address[96]; /* as bound: "127.0.0.1:7000" or "[::1]:7000" */
};

/* HOST is loopback unless it is named, and port 0 is any free one. */
bool tcp_listen(struct tcp_listener *listener, const char *option, const char *address,
                struct error *error);

#endif
