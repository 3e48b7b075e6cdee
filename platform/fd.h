/* Small helps for descriptors that must never block. */
#ifndef PLATFORM_FD_H
#define PLATFORM_FD_H

#include <stdbool.h>

/* Closes it unless it is -1, which it then becomes. */
void fd_close(int *descriptor);

/* A waiting connection that does not block and is not inherited, or -1. */
int fd_accept(int listener);

/* Whether poll() reports any of these events now. */
bool fd_shows(int descriptor, int events);

#endif
