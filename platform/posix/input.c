/* libuv's streams cannot read files or devices, and would leave a shared pipe non-blocking. */
#include "platform/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/posix/internal.h"

#define POLL_INTERVAL (20 * DURATION_MS) /* for a device that the loop cannot watch */

struct input {
    int descriptor;
    struct stat status;
    struct watch *watch; /* or NULL */
};

struct input *input_open(const char *path)
{
    struct input *input = calloc(1, sizeof *input);
    if (!input)
        return NULL;
    input->descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (input->descriptor >= 0 && fstat(input->descriptor, &input->status) == 0)
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    handle_close(input->watch);
    if (input->descriptor != STDIN_FILENO)
        descriptor_close(input->descriptor);
    free(input);
}

bool input_is_regular(const struct input *input, uint64_t *size)
{
    bool is_regular = S_ISREG(input->status.st_mode);
    *size = is_regular ? (uint64_t)input->status.st_size : 0;
    return is_regular;
}

bool input_await(const struct input *input, uint64_t timeout)
{
    int milliseconds =
        timeout == DURATION_NEVER ? -1 : (int)((timeout + DURATION_MS - 1) / DURATION_MS);
    return poll(&(struct pollfd){input->descriptor, POLLIN, 0}, 1, milliseconds) > 0;
}

void input_watch(struct input *input, struct loop *loop)
{
    if (!loop) {
        handle_close(input->watch);
        input->watch = NULL;
    } else if (!input->watch && !(input->watch = watch_open(loop, input->descriptor))) {
        loop_wake_at(loop, loop_now(loop) + POLL_INTERVAL);
    }
}

ptrdiff_t input_read(const struct input *input, void *bytes, size_t capacity)
{
    ssize_t count = read(input->descriptor, bytes, capacity);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN ? 0 : INPUT_FAILED;
    return count > 0 ? count : INPUT_ENDED;
}

ptrdiff_t input_poll_standard(void *bytes, size_t capacity)
{
    const struct input input = {.descriptor = STDIN_FILENO};
    bool is_ready = !terminal_is_in_background(STDIN_FILENO) && input_await(&input, 0);
    return is_ready ? input_read(&input, bytes, capacity) : 0;
}
