#include "util/path.h"

#include <string.h>
#include <strings.h>

bool path_has_extension(const char *path, const char *ending)
{
    size_t length = strlen(path), tail = strlen(ending);
    return length >= tail && strcasecmp(path + length - tail, ending) == 0;
}
