/* The pseudo-terminal's modem lines and transmit queue, served to the preloaded shim. */
#ifndef PLATFORM_SHIM_SERVER_H
#define PLATFORM_SHIM_SERVER_H

#include "platform/pty.h"

struct modem;

struct modem *modem_open(const char *terminal, struct uart *uart, struct error *error);
void modem_close(struct modem *modem);
void modem_watch(const struct modem *modem, struct pollset *pollset);

/* Serve the pseudo-terminal between these two, so that a request follows the bytes before it. */
void modem_receive(struct modem *modem);
void modem_answer(struct modem *modem);

#endif
