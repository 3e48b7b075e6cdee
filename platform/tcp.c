#include "platform/tcp.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include "util/minmax.h"

bool tcp_open(struct tcp *tcp, const char *option, const char *address, struct error *error)
{
    *tcp = (struct tcp){.client = -1, .next_client = -1};
    return socket_listen_tcp(&tcp->listener, option, address, error);
}

void tcp_close(struct tcp *tcp)
{
    socket_close(&tcp->client);
    socket_close(&tcp->next_client);
    socket_close(&tcp->listener.socket);
}

void tcp_watch(const struct tcp *tcp, bool wants_input, bool has_output, struct pollset *pollset)
{
    int events = (wants_input && !tcp->input_is_over ? POLLIN : 0) | (has_output ? POLLOUT : 0);
    if (events)
        pollset_add(pollset, tcp->client, events);
    if (tcp->next_client < 0)
        pollset_add(pollset, tcp->listener.socket, POLLIN);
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
        tcp->next_client = socket_accept(tcp->listener.socket);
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
