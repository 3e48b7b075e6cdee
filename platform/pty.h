/* The pseudo-terminal that stands for the module's serial port. Clients may come and go. */
#ifndef PLATFORM_PTY_H
#define PLATFORM_PTY_H

#include "app/live/serial_settings.h"
#include "platform/pollset.h"
#include "util/error.h"

struct pty;

/* It starts raw, at the UART's baud rate. The UART stays the caller's. */
struct pty *pty_open(struct uart *uart, struct error *error);
void pty_close(struct pty *pty);
const char *pty_path(const struct pty *pty);

void pty_watch(const struct pty *pty, struct pollset *pollset);

/* Queues all that has been written so far, and passes on the module's replies. */
void pty_serve(struct pty *pty);

#endif
