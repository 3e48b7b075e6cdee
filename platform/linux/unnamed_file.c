#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "platform/internal.h"

/* Without /proc it could not be linked. */
int unnamed_file_open(const char *dir)
{
    return access("/proc/self/fd", X_OK) ? -1 : open(dir, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
}

bool unnamed_file_link(int file, const char *path)
{
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}
