/* File names, as text. */
#ifndef UTIL_PATH_H
#define UTIL_PATH_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Ignores letter case. `extension` includes its dot. */
static inline bool path_has_extension(const char *path, const char *extension)
{
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

#ifdef _WIN32
#define PATH_SEPARATORS "/\\:"
#else
#define PATH_SEPARATORS "/"
#endif

/* What follows the last separator, which may be nothing. */
static inline const char *path_base_name(const char *path)
{
    for (const char *separator; (separator = strpbrk(path, PATH_SEPARATORS));)
        path = separator + 1;
    return path;
}

/* Whether it begins at the root, or with a drive's letter. */
static inline bool path_is_absolute(const char *path)
{
    const char *separator = strpbrk(path, PATH_SEPARATORS);
    return separator && (separator == path || *separator == ':');
}

#endif
