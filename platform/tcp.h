/* The module on a TCP port, for one client at a time: as raw bytes, or by RFC 2217. */
#ifndef PLATFORM_TCP_H
#define PLATFORM_TCP_H

#include "app/live/serial_settings.h"
#include "platform/pollset.h"
#include "util/error.h"

struct tcp;

/* Each client starts with a copy of the UART, whose sender chooses the protocol. */
struct tcp *tcp_open(const char *address, struct uart uart, struct error *error);
void tcp_close(struct tcp *tcp);
const char *tcp_address(const struct tcp *tcp);

void tcp_watch(const struct tcp *tcp, struct pollset *pollset);
void tcp_serve(struct tcp *tcp);

#endif
