/* A server for one client at a time, on TCP or on a local socket. Nothing blocks. */
#ifndef PLATFORM_TCP_H
#define PLATFORM_TCP_H

#include <stddef.h>

#include "platform/loop.h"

struct tcp {
    struct loop *loop;
    char address[256]; /* as bound: "127.0.0.1:7000" or "[::1]:7000" */
    struct stream *listener;
    struct stream *client;      /* or NULL */
    struct stream *next_client; /* connected while the client's last bytes were unread; or NULL */
};

/* `address` is [HOST:]PORT. HOST is loopback by default, and port 0 is any free one. `option` is
 * the flag to name in an error. Close it even if this fails. */
bool tcp_open(struct tcp *tcp, struct loop *loop, const char *option, const char *address,
              struct error *error);

/* The same on a local socket that only its owner can use, which on Windows is a named pipe. NULL
 * gives it a name of this process's own. */
bool tcp_open_local(struct tcp *tcp, struct loop *loop, const char *option, const char *path,
                    struct error *error);
void tcp_close(struct tcp *tcp);
void tcp_watch(const struct tcp *tcp, bool wants_input);

/* Returns whether a new client has been attached. A second client is refused while the first is
 * connected. If the first has hung up, the second waits until its last bytes have been read. */
bool tcp_accept(struct tcp *tcp);

/* Returns 0 if nothing is waiting. */
size_t tcp_read(struct tcp *tcp, uint8_t *bytes, size_t capacity);

/* The rest need a client. */
bool tcp_has_unread_input(const struct tcp *tcp);

/* Returns false, and takes nothing, while the last bytes are still on their way. */
bool tcp_write(struct tcp *tcp, const uint8_t *bytes, size_t count);

/* Disconnects a client that has stopped sending, once all that was written to it has gone. */
void tcp_release_client(struct tcp *tcp);

#endif
