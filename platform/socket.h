/* Making and accepting sockets. No descriptor made here is inherited by a child. */
#ifndef PLATFORM_SOCKET_H
#define PLATFORM_SOCKET_H

#include "util/error.h"

/* Closes it unless it is -1, and sets it to -1. */
void socket_close(int *descriptor);

/* A waiting connection, which does not block; or -1. */
int socket_accept(int listener);

/* Whether poll() reports any of these events now. */
bool socket_has_event(int descriptor, int events);

/* Only the owner may connect. Replaces nothing but a socket that nobody is listening on. Returns a
 * descriptor that does not block, or -1. */
int socket_listen_unix(const char *path, struct error *error);

/* Returns a descriptor, or -1 with errno set as well. */
int socket_connect_unix(const char *path, struct error *error);

#endif
