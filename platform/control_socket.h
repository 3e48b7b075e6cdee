/* The two ends of the control socket's path. */
#ifndef PLATFORM_CONTROL_SOCKET_H
#define PLATFORM_CONTROL_SOCKET_H

#include "util/error.h"

/* Listens for the owner alone. Replaces nothing but a socket that nobody is listening on.
 * Returns a descriptor that does not block, or -1. */
int control_socket_listen(const char *path, struct error *error);

/* Returns a descriptor, or -1 with errno set as well. */
int control_socket_connect(const char *path, struct error *error);

#endif
