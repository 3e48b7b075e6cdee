/* Finding the shim, and having the programs that we start load it. */
#ifndef PLATFORM_PRELOAD_H
#define PLATFORM_PRELOAD_H

#include <stdbool.h>

/* Its absolute path, for free(), or NULL if it is missing. */
char *preload_find_shim(void);

/* Adds it to our environment, after whatever the user preloads. */
bool preload_add(const char *shim);

#endif
