/* Within win32/: the rest of the program has all its text in UTF-8, and Windows wants UTF-16. */
#ifndef PLATFORM_WIN32_INTERNAL_H
#define PLATFORM_WIN32_INTERNAL_H

#include <stddef.h>

#include "platform/internal.h"

/* How often to look at a pipe or a COM port, since libuv's loop cannot wait for either. */
#define WIN32_POLL_INTERVAL (5 * DURATION_MS)

/* For free(), or NULL. */
char *utf8_from_wide(const wchar_t *wide);
bool wide_from_utf8(const char *text, wchar_t wide[PATH_SIZE]);

#endif
