#include "platform/socket.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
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

/* ---- TCP ---- */

enum { BACKLOG = 16, HIGHEST_PORT = 65535 };

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits] == '\0' && strtoul(text, NULL, 10) <= HIGHEST_PORT;
}

/* Copies out the host, and returns the port. */
static const char *split_address(const char *address, char host[NI_MAXHOST])
{
    const char *colon = strrchr(address, ':');
    int length = colon ? (int)(colon - address) : 0;
    if (length == 0)
        snprintf(host, NI_MAXHOST, "127.0.0.1");
    else if (address[0] == '[' && colon[-1] == ']')
        snprintf(host, NI_MAXHOST, "%.*s", length - 2, address + 1);
    else
        snprintf(host, NI_MAXHOST, "%.*s", length, address);
    return colon ? colon + 1 : address;
}

static int listen_at(const struct addrinfo *info)
{
    int listener = socket(info->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, info->ai_addr, info->ai_addrlen) == 0 && listen(listener, BACKLOG) == 0)
        return listener;
    int reason = errno;
    close(listener);
    errno = reason;
    return -1;
}

/* Of a name's addresses, prefers IPv4: many clients try nothing else for "localhost". */
static const struct addrinfo *choose_address(const struct addrinfo *infos)
{
    for (const struct addrinfo *info = infos; info; info = info->ai_next)
        if (info->ai_family == AF_INET)
            return info;
    return infos;
}

static void format_address(struct tcp_listener *listener)
{
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[80] = "", port[8] = "";
    getsockname(listener->socket, (struct sockaddr *)&bound, &size);
    getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(listener->address, sizeof listener->address, strchr(host, ':') ? "[%s]:%s" : "%s:%s",
             host, port);
}

bool socket_listen_tcp(struct tcp_listener *listener, const char *option, const char *address,
                       struct error *error)
{
    char host[NI_MAXHOST];
    const char *port = split_address(address, host);
    if (!is_port(port))
        return error_set(error, "%s %s: give PORT or HOST:PORT, with a port from 0 to %d", option,
                         address, HIGHEST_PORT);

    struct addrinfo *infos, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int code = getaddrinfo(host, port, &hints, &infos);
    if (code)
        return error_set(error, "%s %s: %s", option, address, gai_strerror(code));

    listener->socket = listen_at(choose_address(infos));
    if (listener->socket >= 0)
        format_address(listener);
    else if (errno == EADDRINUSE)
        error_set(error, "%s %s: the port is in use; name another, or 0 for any", option, address);
    else
        error_set_errno(error, "%s %s: cannot listen there", option, address);
    freeaddrinfo(infos);
    return listener->socket >= 0;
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
    if (connection >= 0)
        close(connection);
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
    if (connection >= 0)
        close(connection);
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
    if (listener >= 0)
        close(listener);
    return -1;
}
