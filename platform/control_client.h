/* The other end of the control socket. These calls wait. */
#ifndef PLATFORM_CONTROL_CLIENT_H
#define PLATFORM_CONTROL_CLIENT_H

#include "util/duration.h"

/* Allows a moment for an emulator that was started just before us. From then on, gives up whenever
 * the emulator has been silent for `patience` nanoseconds. */
struct control_client *control_client_open(const char *path, uint64_t patience,
                                           struct error *error);
void control_client_close(struct control_client *client);

/* Sends a line, adding its newline. Returns what came back up to the next, for free(); or NULL. */
char *control_client_ask(struct control_client *client, const char *request);

/* Returns when the emulator closes the socket. */
void control_client_await_end(struct control_client *client);

#endif
