#include "platform/input.h"

#include <errno.h>
#include <io.h>
#include <limits.h>
#include <stdlib.h>
#include <uv.h>

#include "platform/clock.h"
#include "platform/file.h"
#include "platform/win32/internal.h"

struct input {
    int file;
    HANDLE handle;
};

struct input *input_open(const char *path)
{
    if (path && file_info(path).kind == FILE_DIRECTORY) {
        errno = EISDIR;
        return NULL;
    }
    struct input *input = malloc(sizeof *input);
    if (input && (input->file = path ? fs_open(path, UV_FS_O_RDONLY) : STANDARD_INPUT) >= 0) {
        input->handle = uv_get_osfhandle(input->file);
        return input;
    }
    free(input);
    return NULL;
}

void input_close(struct input *input)
{
    if (input && input->file != STANDARD_INPUT)
        _close(input->file);
    free(input);
}

bool input_is_regular(const struct input *input, uint64_t *size)
{
    LARGE_INTEGER length;
    bool is_regular =
        GetFileType(input->handle) == FILE_TYPE_DISK && GetFileSizeEx(input->handle, &length);
    *size = is_regular ? (uint64_t)length.QuadPart : 0;
    return is_regular;
}

/* Peeking fails at a pipe's end, and for anything but a pipe. Reading then finds out which. */
static bool is_ready(const struct input *input)
{
    DWORD waiting = 0;
    return !PeekNamedPipe(input->handle, NULL, 0, NULL, &waiting, NULL) || waiting > 0;
}

bool input_await(const struct input *input, uint64_t timeout)
{
    for (uint64_t began = clock_now(); !is_ready(input); Sleep(1))
        if (clock_now() - began >= timeout)
            return false;
    return true;
}

void input_watch(struct input *input, struct loop *loop)
{
    (void)input;
    if (loop)
        loop_wake_at(loop, loop_now(loop) + WIN32_POLL_INTERVAL);
}

ptrdiff_t input_read(const struct input *input, void *bytes, size_t capacity)
{
    int count = _read(input->file, bytes, capacity < INT_MAX ? (unsigned)capacity : INT_MAX);
    return count > 0 ? count : count == 0 ? INPUT_ENDED : INPUT_FAILED;
}
