#include <uv.h>

#include "platform/internal.h"

/* A lock here keeps readers from the bytes that it covers, so it is on one far past the end. */
bool file_try_lock(int file)
{
    OVERLAPPED place = {.OffsetHigh = MAXLONG};
    DWORD flags = LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY;
    return LockFileEx(uv_get_osfhandle(file), flags, 0, 1, 0, &place) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}
