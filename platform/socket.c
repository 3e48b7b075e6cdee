#include "platform/socket.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

void socket_close(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

int socket_accept(int listener)
{
    return accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
}

bool socket_has_event(int descriptor, int events)
{
    struct pollfd item = {descriptor, (short)events, 0};
    return poll(&item, 1, 0) > 0 && (item.revents & events);
}

/* ---- The control socket ---- */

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

int socket_connect_unix(const char *path, struct error *error)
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
    socket_close(&connection);
    errno = reason;
    return -1;
}

static bool remove_stale_socket(const char *path, struct error *error)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return true;
    if (!S_ISSOCK(status.st_mode))
        return error_set(error, "--control %s exists and will not be replaced; name a new path",
                         path);

    struct error ignored;
    int connection = socket_connect_unix(path, &ignored);
    if (connection < 0 && errno == ECONNREFUSED)
        return unlink(path) == 0 || error_set_errno(error, "--control %s: cannot replace it", path);
    socket_close(&connection);
    return error_set(error, "--control %s is in use by another program; name a new path", path);
}

/* Uses umask(), since with chmod() the socket would be open to others for a moment. */
static bool bind_privately(int listener, const struct sockaddr_un *address)
{
    mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    bool bound = bind(listener, (const struct sockaddr *)address, sizeof *address) == 0;
    umask(mask);
    return bound;
}

int socket_listen_unix(const char *path, struct error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error) || !remove_stale_socket(path, error))
        return -1;
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener >= 0 && bind_privately(listener, &address) && listen(listener, SOMAXCONN) == 0)
        return listener;
    error_set_errno(error, "--control %s: cannot make the socket", path);
    socket_close(&listener);
    return -1;
}
