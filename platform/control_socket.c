#include "platform/control_socket.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static bool make_address(const char *path, struct sockaddr_un *address, struct error *error)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    size_t length = strlen(path);
    if (length == 0 || length >= sizeof address->sun_path) {
        errno = EINVAL;
        return error_set(error,
                         "--control %s: a socket's path has 1 to %zu bytes; try a relative one",
                         path, sizeof address->sun_path - 1);
    }
    memcpy(address->sun_path, path, length);
    return true;
}

int control_socket_connect(const char *path, struct error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error))
        return -1;
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connection >= 0 && connect(connection, (struct sockaddr *)&address, sizeof address) == 0)
        return connection;

    int reason = errno;
    if (reason == ENOENT || reason == ECONNREFUSED)
        error_set(error, "no emulator is listening at %s; start one with `vfdemu run --control %s`",
                  path, path);
    else
        error_set_errno(error, "cannot connect to %s", path);
    if (connection >= 0)
        close(connection);
    errno = reason;
    return -1;
}

static bool clear_path(const char *path, struct error *error)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return true;
    if (!S_ISSOCK(status.st_mode))
        return error_set(error, "--control %s exists and will not be replaced; name a new path",
                         path);

    struct error ignored;
    int connection = control_socket_connect(path, &ignored);
    if (connection < 0 && errno == ECONNREFUSED)
        return unlink(path) == 0 || error_set_errno(error, "--control %s: cannot replace it", path);
    if (connection >= 0)
        close(connection);
    return error_set(error, "--control %s is in use by another program; name a new path", path);
}

/* The socket is born private: a chmod() afterwards would leave a moment in which it is not. */
static bool bind_privately(int listener, const struct sockaddr_un *address)
{
    mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    bool bound = bind(listener, (const struct sockaddr *)address, sizeof *address) == 0;
    umask(mask);
    return bound;
}

int control_socket_listen(const char *path, struct error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error) || !clear_path(path, error))
        return -1;
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener >= 0 && bind_privately(listener, &address) && listen(listener, SOMAXCONN) == 0)
        return listener;
    error_set_errno(error, "--control %s: cannot make the socket", path);
    if (listener >= 0)
        close(listener);
    return -1;
}
