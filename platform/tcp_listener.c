#include "platform/tcp_listener.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BACKLOG = 16, HIGHEST_PORT = 65535 };

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits] == '\0' && strtoul(text, NULL, 10) <= HIGHEST_PORT;
}

/* Returns the port's part of the address. */
static const char *split(const char *address, char host[NI_MAXHOST])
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

static int listen_at(const struct addrinfo *place)
{
    int listener = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, place->ai_addr, place->ai_addrlen) == 0 && listen(listener, BACKLOG) == 0)
        return listener;
    int reason = errno;
    close(listener);
    errno = reason;
    return -1;
}

/* Of a name's addresses, prefers IPv4: many clients try nothing else for "localhost". */
static const struct addrinfo *choose(const struct addrinfo *places)
{
    for (const struct addrinfo *place = places; place; place = place->ai_next)
        if (place->ai_family == AF_INET)
            return place;
    return places;
}

static void describe(struct tcp_listener *listener)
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

bool tcp_listen(struct tcp_listener *listener, const char *option, const char *address,
                struct error *error)
{
    char host[NI_MAXHOST];
    const char *port = split(address, host);
    if (!is_port(port))
        return error_set(error, "%s %s: give PORT or HOST:PORT, with a port from 0 to %d", option,
                         address, HIGHEST_PORT);

    struct addrinfo *places, wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int code = getaddrinfo(host, port, &wanted, &places);
    if (code)
        return error_set(error, "%s %s: %s", option, address, gai_strerror(code));

    listener->socket = listen_at(choose(places));
    if (listener->socket >= 0)
        describe(listener);
    else if (errno == EADDRINUSE)
        error_set(error, "%s %s: the port is in use; name another, or 0 for any", option, address);
    else
        error_set_errno(error, "%s %s: cannot listen there", option, address);
    freeaddrinfo(places);
    return listener->socket >= 0;
}
