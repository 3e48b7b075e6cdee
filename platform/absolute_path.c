#include "platform/absolute_path.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *absolute_path(const char *path)
{
    if (path[0] == '/')
        return strdup(path);
    char *folder = realpath(".", NULL), *whole = NULL;
    if (folder && asprintf(&whole, "%s/%s", folder, path) < 0)
        whole = NULL;
    free(folder);
    return whole;
}
