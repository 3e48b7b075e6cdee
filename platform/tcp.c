#include "platform/tcp.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "util/minmax.h"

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
    socket_close(&listener);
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

static void format_address(struct tcp *tcp)
{
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[80] = "", port[8] = "";
    getsockname(tcp->listener, (struct sockaddr *)&bound, &size);
    getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(tcp->address, sizeof tcp->address, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host,
             port);
}

bool tcp_open(struct tcp *tcp, const char *option, const char *address, struct error *error)
{
    *tcp = (struct tcp){.client = -1, .next_client = -1};
    char host[NI_MAXHOST];
    const char *port = split_address(address, host);
    if (!is_port(port))
        return error_set(error, "%s %s: give PORT or HOST:PORT, with a port from 0 to %d", option,
                         address, HIGHEST_PORT);

    struct addrinfo *infos, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int code = getaddrinfo(host, port, &hints, &infos);
    if (code)
        return error_set(error, "%s %s: %s", option, address, gai_strerror(code));

    tcp->listener = listen_at(choose_address(infos));
    if (tcp->listener >= 0)
        format_address(tcp);
    else if (errno == EADDRINUSE)
        error_set(error, "%s %s: the port is in use; name another, or 0 for any", option, address);
    else
        error_set_errno(error, "%s %s: cannot listen there", option, address);
    freeaddrinfo(infos);
    return tcp->listener >= 0;
}

void tcp_close(struct tcp *tcp)
{
    socket_close(&tcp->client);
    socket_close(&tcp->next_client);
    socket_close(&tcp->listener);
}

void tcp_watch(const struct tcp *tcp, bool wants_input, bool has_output, struct pollset *pollset)
{
    int events = (wants_input && !tcp->input_is_over ? POLLIN : 0) | (has_output ? POLLOUT : 0);
    if (events)
        pollset_add(pollset, tcp->client, events);
    if (tcp->next_client < 0)
        pollset_add(pollset, tcp->listener, POLLIN);
}

/* Replies go out at once, and a client whose machine has vanished is noticed within a minute. */
static void set_socket_options(int client)
{
    static const int settings[][3] = {{IPPROTO_TCP, TCP_NODELAY, 1},
                                      {SOL_SOCKET, SO_KEEPALIVE, 1},
                                      {IPPROTO_TCP, TCP_KEEPIDLE, 20},
                                      {IPPROTO_TCP, TCP_KEEPINTVL, 10},
                                      {IPPROTO_TCP, TCP_KEEPCNT, 3}};
    for (size_t i = 0; i < COUNT(settings); i++)
        setsockopt(client, settings[i][0], settings[i][1], &settings[i][2], sizeof(int));
}

bool tcp_accept(struct tcp *tcp)
{
    if (tcp->next_client < 0)
        tcp->next_client = socket_accept(tcp->listener);
    if (tcp->next_client < 0)
        return false;
    if (tcp->client >= 0 && !tcp->input_is_over) {
        if (!socket_has_event(tcp->client, POLLRDHUP)) {
            shutdown(tcp->next_client, SHUT_WR); /* so that it reads an end of file, not a reset */
            socket_close(&tcp->next_client);
        }
        return false;
    }
    socket_close(&tcp->client);
    tcp->client = tcp->next_client;
    tcp->next_client = -1;
    tcp->input_is_over = false;
    set_socket_options(tcp->client);
    return true;
}

bool tcp_has_unread_input(const struct tcp *tcp)
{
    int count;
    return ioctl(tcp->client, FIONREAD, &count) == 0 && count > 0;
}

size_t tcp_read(struct tcp *tcp, uint8_t *bytes, size_t capacity)
{
    if (tcp->client < 0 || tcp->input_is_over)
        return 0;
    ssize_t count = recv(tcp->client, bytes, capacity, 0);
    if (count > 0)
        return (size_t)count;
    tcp->input_is_over = count == 0 || errno != EAGAIN;
    return 0;
}

size_t tcp_write(struct tcp *tcp, const uint8_t *bytes, size_t count)
{
    ssize_t sent = count > 0 ? send(tcp->client, bytes, count, MSG_NOSIGNAL) : 0;
    if (sent >= 0)
        return (size_t)sent;
    return errno == EAGAIN ? 0 : count;
}
