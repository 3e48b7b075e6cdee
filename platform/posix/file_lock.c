#include <errno.h>
#include <sys/file.h>

#include "platform/internal.h"

/* A lock of fcntl()'s would be lost as soon as a script opened the file and closed it. */
bool file_try_lock(int file)
{
    return flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}
