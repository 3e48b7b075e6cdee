#include "platform/tcp.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/stream.h"

enum { BACKLOG = 16, HIGHEST_PORT = 65535, HOST_SIZE = 1025, KEEPALIVE_SECONDS = 20 };

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits] == '\0' && strtoul(text, NULL, 10) <= HIGHEST_PORT;
}

/* Copies out the host, and returns the port. */
static const char *split_address(const char *address, char host[HOST_SIZE])
{
    const char *colon = strrchr(address, ':');
    int length = colon ? (int)(colon - address) : 0;
    if (length == 0)
        snprintf(host, HOST_SIZE, "127.0.0.1");
    else if (address[0] == '[' && colon[-1] == ']')
        snprintf(host, HOST_SIZE, "%.*s", length - 2, address + 1);
    else
        snprintf(host, HOST_SIZE, "%.*s", length, address);
    return colon ? colon + 1 : address;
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
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } bound = {.v6 = {0}};
    char host[80] = "";
    uv_tcp_getsockname((uv_tcp_t *)stream_uv(tcp->listener), &bound.any, &(int){sizeof bound});
    bool is_v4 = bound.any.sa_family == AF_INET;
    if (is_v4)
        uv_ip4_name(&bound.v4, host, sizeof host);
    else
        uv_ip6_name(&bound.v6, host, sizeof host);
    snprintf(tcp->address, sizeof tcp->address, is_v4 ? "%s:%d" : "[%s]:%d", host,
             ntohs(is_v4 ? bound.v4.sin_port : bound.v6.sin6_port));
}

/* With many accepts pending, as libuv has on Windows, clients could be served out of turn. */
static bool listen_at(struct tcp *tcp, const struct addrinfo *info)
{
    return (tcp->listener = stream_new(tcp->loop, STREAM_TCP)) &&
           succeeded(uv_tcp_bind((uv_tcp_t *)stream_uv(tcp->listener), info->ai_addr, 0)) &&
           succeeded(uv_tcp_simultaneous_accepts((uv_tcp_t *)stream_uv(tcp->listener), 0)) &&
           stream_listen(tcp->listener, BACKLOG);
}

bool tcp_open(struct tcp *tcp, struct loop *loop, const char *option, const char *address,
              struct error *error)
{
    *tcp = (struct tcp){.loop = loop};
    char host[HOST_SIZE];
    const char *port = split_address(address, host);
    if (!is_port(port))
        return error_set(error, "%s %s: give PORT or HOST:PORT, with a port from 0 to %d", option,
                         address, HIGHEST_PORT);

    uv_getaddrinfo_t found;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    int code = uv_getaddrinfo(loop_uv(loop), &found, NULL, host, port, &hints);
    if (code)
        return error_set(error, "%s %s: %s", option, address, uv_strerror(code));

    bool listening = listen_at(tcp, choose_address(found.addrinfo));
    if (listening)
        format_address(tcp);
    else if (errno == EADDRINUSE)
        error_set(error, "%s %s: the port is in use; name another, or 0 for any", option, address);
    else
        error_set_errno(error, "%s %s: cannot listen there", option, address);
    uv_freeaddrinfo(found.addrinfo);
    return listening;
}

bool tcp_open_local(struct tcp *tcp, struct loop *loop, const char *option, const char *path,
                    struct error *error)
{
    char own[32];
    snprintf(own, sizeof own, "vfdemu-%d", (int)uv_os_getpid());
    path = path ? path : own;
    *tcp = (struct tcp){.loop = loop, .listener = stream_new(loop, STREAM_LOCAL)};
    return error_if_null(tcp->listener, error) &&
           local_socket_name(option, path, tcp->address, error) &&
           local_socket_bind(stream_uv(tcp->listener), option, path, &(struct file_info){0},
                             error) &&
           (stream_listen(tcp->listener, BACKLOG) ||
            error_set_errno(error, "%s %s: cannot listen there", option, path));
}

void tcp_close(struct tcp *tcp)
{
    handle_close(tcp->client);
    handle_close(tcp->next_client);
    handle_close(tcp->listener);
}

void tcp_watch(const struct tcp *tcp, bool wants_input)
{
    bool is_free = !tcp->client || stream_input_is_over(tcp->client);
    if (tcp->next_client ? is_free : stream_has_input(tcp->listener))
        loop_wake_at(tcp->loop, 0);
    if (wants_input && tcp->client && stream_has_input(tcp->client))
        loop_wake_at(tcp->loop, 0);
}

bool tcp_accept(struct tcp *tcp)
{
    if (!tcp->next_client && !(tcp->next_client = stream_accept(tcp->listener)))
        return false;
    if (tcp->client && !stream_input_is_over(tcp->client)) {
        if (!peer_has_finished(stream_uv(tcp->client))) {
            stream_refuse(tcp->next_client);
            tcp->next_client = NULL;
        }
        return false;
    }
    handle_close(tcp->client);
    tcp->client = tcp->next_client;
    tcp->next_client = NULL;
    if (stream_uv(tcp->client)->type != UV_TCP)
        return true;

    /* Replies go out at once, and a client whose machine has vanished is noticed. */
    uv_tcp_nodelay((uv_tcp_t *)stream_uv(tcp->client), true);
    uv_tcp_keepalive((uv_tcp_t *)stream_uv(tcp->client), true, KEEPALIVE_SECONDS);
    return true;
}

size_t tcp_read(struct tcp *tcp, uint8_t *bytes, size_t capacity)
{
    return tcp->client ? stream_read(tcp->client, bytes, capacity) : 0;
}

bool tcp_has_unread_input(const struct tcp *tcp)
{
    loop_poll(tcp->loop);
    return stream_has_input(tcp->client);
}

bool tcp_write(struct tcp *tcp, const uint8_t *bytes, size_t count)
{
    if (stream_is_writing(tcp->client))
        return false;
    stream_write(tcp->client, bytes, count);
    return true;
}

void tcp_release_client(struct tcp *tcp)
{
    if (!stream_input_is_over(tcp->client) || stream_is_writing(tcp->client))
        return;
    handle_close(tcp->client);
    tcp->client = NULL;
}
