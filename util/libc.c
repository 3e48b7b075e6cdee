#include "util/libc.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#ifdef LACKS_MEMMEM
void *memmem(const void *bytes, size_t size, const void *wanted, size_t wanted_size)
{
    for (size_t at = 0; at + wanted_size <= size; at++)
        if (memcmp((const char *)bytes + at, wanted, wanted_size) == 0)
            return (char *)bytes + at;
    return NULL;
}
#endif

#ifdef LACKS_MEMRCHR
void *memrchr(const void *bytes, int wanted, size_t size)
{
    while (size-- > 0)
        if (((const char *)bytes)[size] == (char)wanted)
            return (char *)bytes + size;
    return NULL;
}
#endif

#ifdef LACKS_STPCPY
char *stpcpy(char *to, const char *from)
{
    size_t length = strlen(from);
    return (char *)memcpy(to, from, length + 1) + length;
}
#endif

#ifdef LACKS_STRCASESTR
char *strcasestr(const char *text, const char *wanted)
{
    for (size_t length = strlen(wanted); strncasecmp(text, wanted, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}
#endif

#ifdef LACKS_STRNDUP
char *strndup(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    char *copy = calloc(1, length + 1);
    return copy ? memcpy(copy, text, length) : NULL;
}
#endif

#ifdef LACKS_STRSEP
char *strsep(char **rest, const char *separators)
{
    char *field = *rest, *end = field ? strpbrk(field, separators) : NULL;
    *rest = end ? end + 1 : NULL;
    if (end)
        *end = '\0';
    return field;
}
#endif
