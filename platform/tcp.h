/* A TCP server for one client at a time. Nothing blocks. */
#ifndef PLATFORM_TCP_H
#define PLATFORM_TCP_H

#include "platform/pollset.h"
#include "platform/socket.h"

struct tcp {
    int listener;
    char address[96];   /* as bound: "127.0.0.1:7000" or "[::1]:7000" */
    int client;         /* or -1 */
    int next_client;    /* connected while the client's last bytes were still unread; or -1 */
    bool input_is_over; /* the client has stopped sending, but may still read */
};

/* `address` is [HOST:]PORT. HOST is loopback by default, and port 0 is any free one. `option` is
 * the flag to name in an error. Close it only if this succeeds. */
bool tcp_open(struct tcp *tcp, const char *option, const char *address, struct error *error);
void tcp_close(struct tcp *tcp);
void tcp_watch(const struct tcp *tcp, bool wants_input, bool has_output, struct pollset *pollset);

/* Returns whether a new client has been attached. A second client is refused while the first is
 * connected. If the first has hung up, the second waits until its last bytes have been read. */
bool tcp_accept(struct tcp *tcp);

bool tcp_has_unread_input(const struct tcp *tcp);

/* Returns 0 if nothing is waiting. */
size_t tcp_read(struct tcp *tcp, uint8_t *bytes, size_t capacity);

/* Returns how many bytes are done with: sent, or dropped because the client has gone. */
size_t tcp_write(struct tcp *tcp, const uint8_t *bytes, size_t count);

#endif
