/* Extensions to ISO C that we use, and that some C libraries lack. On such a system the build has
 * every file include this, so that callers need only the usual header. */
#ifndef UTIL_LIBC_H
#define UTIL_LIBC_H

#include <stddef.h>

#ifdef LACKS_MEMMEM
void *memmem(const void *bytes, size_t size, const void *wanted, size_t wanted_size);
#endif
#ifdef LACKS_MEMRCHR
void *memrchr(const void *bytes, int wanted, size_t size);
#endif
#ifdef LACKS_STPCPY
char *stpcpy(char *to, const char *from);
#endif
#ifdef LACKS_STRCASESTR
char *strcasestr(const char *text, const char *wanted);
#endif
#ifdef LACKS_STRNDUP
char *strndup(const char *text, size_t limit);
#endif
#ifdef LACKS_STRSEP
char *strsep(char **rest, const char *separators);
#endif

#endif
