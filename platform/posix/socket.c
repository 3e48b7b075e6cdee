/* The control socket is bound here, because uv_pipe_bind() removes its path on closing even if
 * another file has taken its place, and reports a missing folder as "permission denied". */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/posix/internal.h"

#ifndef POLLRDHUP
#define POLLRDHUP POLLHUP
#endif

static bool has_event(const uv_stream_t *stream, int events)
{
    int descriptor;
    return uv_fileno((const uv_handle_t *)stream, &descriptor) == 0 &&
           descriptor_has_event(descriptor, events);
}

bool peer_has_finished(const uv_stream_t *stream)
{
    return has_event(stream, POLLRDHUP | POLLHUP);
}

bool peer_has_gone(const uv_stream_t *stream)
{
    return has_event(stream, POLLHUP);
}

/* libuv would cut a long path short. */
bool local_socket_name(const char *option, const char *path, char name[LOCAL_NAME_SIZE],
                       struct error *error)
{
    size_t length = strlen(path), limit = sizeof(struct sockaddr_un){0}.sun_path - 1;
    if (length == 0 || length > limit)
        return error_set(error, "%s %s: a socket's path has 1 to %zu bytes; try a relative one",
                         option, path, limit);
    memcpy(name, path, length + 1);
    return true;
}

static bool remove_stale_socket(const char *option, const struct sockaddr_un *address,
                                struct error *error)
{
    const char *path = address->sun_path;
    struct stat status;
    if (lstat(path, &status) != 0)
        return true;
    if (!S_ISSOCK(status.st_mode))
        return error_set(error, "%s %s exists and will not be replaced; name a new path", option,
                         path);

    int probe = socket(AF_UNIX, SOCK_STREAM, 0);
    bool refused = probe >= 0 &&
                   connect(probe, (const struct sockaddr *)address, sizeof *address) != 0 &&
                   errno == ECONNREFUSED;
    descriptor_close(probe);
    if (!refused)
        return error_set(error, "%s %s is in use by another program; name a new path", option,
                         path);
    return unlink(path) == 0 || error_set_errno(error, "%s %s: cannot replace it", option, path);
}

/* Uses umask(), since with chmod() the socket would be open to others for a moment. */
static bool bind_privately(int listener, const struct sockaddr_un *address)
{
    mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    bool bound = bind(listener, (const struct sockaddr *)address, sizeof *address) == 0;
    umask(mask);
    return bound;
}

bool local_socket_bind(uv_stream_t *pipe, const char *option, const char *path,
                       struct file_info *made, struct error *error)
{
    char name[LOCAL_NAME_SIZE];
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!local_socket_name(option, path, name, error))
        return false;
    memcpy(address.sun_path, name, strlen(name) + 1);
    if (!remove_stale_socket(option, &address, error))
        return false;
    int listener = socket(AF_UNIX, SOCK_STREAM, 0);
    if (listener >= 0 && fcntl(listener, F_SETFD, FD_CLOEXEC) == 0 &&
        bind_privately(listener, &address) &&
        succeeded(uv_pipe_open((uv_pipe_t *)pipe, listener))) {
        *made = file_link_info(path);
        return true;
    }
    descriptor_close(listener);
    return error_set_errno(error, "%s %s: cannot make the socket", option, path);
}
