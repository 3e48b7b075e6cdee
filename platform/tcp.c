#include "platform/tcp.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/live/rfc2217.h"
#include "platform/fd.h"
#include "platform/tcp_listener.h"
#include "util/minmax.h"

enum { CHUNK = 4096, CHUNKS_PER_TURN = TX_QUEUE_SHARE / CHUNK };

struct tcp {
    struct tcp_listener listener;
    int client;
    int next_client;    /* came while the client's last bytes were still unread */
    bool input_is_over; /* the client may yet be listening for replies */
    struct uart uart, fresh_uart;
    struct rfc2217 telnet;
    struct outbox outbox;
};

struct tcp *tcp_open(const char *address, struct uart uart, struct error *error)
{
    const char *option = uart.sender == SENDER_RFC2217 ? "--rfc2217" : "--listen";
    struct tcp *tcp = malloc(sizeof *tcp);
    if (!tcp) {
        error_set_errno(error, "%s", option);
        return NULL;
    }
    *tcp = (struct tcp){.client = -1, .next_client = -1, .uart = uart, .fresh_uart = uart};
    if (tcp_listen(&tcp->listener, option, address, error))
        return tcp;
    free(tcp);
    return NULL;
}

void tcp_close(struct tcp *tcp)
{
    if (!tcp)
        return;
    fd_close(&tcp->client);
    fd_close(&tcp->next_client);
    fd_close(&tcp->listener.socket);
    free(tcp);
}

const char *tcp_address(const struct tcp *tcp)
{
    return tcp->listener.address;
}

static bool is_telnet(const struct tcp *tcp)
{
    return tcp->uart.sender == SENDER_RFC2217;
}

/* Not reading is what holds back a client that floods. */
static bool wants_input(const struct tcp *tcp)
{
    return tcp->client >= 0 && !tcp->input_is_over &&
           tx_queue_room(tcp->uart.queue, tcp->uart.sender) >= CHUNK;
}

void tcp_watch(const struct tcp *tcp, struct pollset *pollset)
{
    int events = (wants_input(tcp) ? POLLIN : 0) | (tcp->outbox.count > 0 ? POLLOUT : 0);
    if (events)
        pollset_add(pollset, tcp->client, events);
    if (tcp->next_client < 0)
        pollset_add(pollset, tcp->listener.socket, POLLIN);
}

/* Replies go out at once, and a client whose machine has vanished is noticed within a minute. */
static void tune(int client)
{
    static const int settings[][3] = {{IPPROTO_TCP, TCP_NODELAY, 1},
                                      {SOL_SOCKET, SO_KEEPALIVE, 1},
                                      {IPPROTO_TCP, TCP_KEEPIDLE, 20},
                                      {IPPROTO_TCP, TCP_KEEPINTVL, 10},
                                      {IPPROTO_TCP, TCP_KEEPCNT, 3}};
    for (size_t i = 0; i < COUNT(settings); i++)
        setsockopt(client, settings[i][0], settings[i][1], &settings[i][2], sizeof(int));
}

static void welcome(struct tcp *tcp)
{
    fd_close(&tcp->client);
    tcp->client = tcp->next_client;
    tcp->next_client = -1;
    tcp->input_is_over = false;
    tune(tcp->client);

    tcp->fresh_uart.told_of_baud = tcp->uart.told_of_baud;
    tcp->uart = tcp->fresh_uart;
    /* Replies that the last client left behind are not for this one. */
    tx_queue_take_replies(tcp->uart.queue, tcp->uart.sender, tcp->outbox.bytes, OUTBOX_CAPACITY);
    tcp->outbox.count = 0;
    if (is_telnet(tcp))
        rfc2217_begin(&tcp->telnet, &tcp->uart, &tcp->outbox);
}

/* A newcomer is turned away, unless the client has hung up: then it takes its turn. */
static bool admit(struct tcp *tcp)
{
    if (tcp->next_client < 0)
        tcp->next_client = fd_accept(tcp->listener.socket);
    if (tcp->next_client < 0)
        return false;
    if (tcp->client < 0 || tcp->input_is_over) {
        welcome(tcp);
        return true;
    }
    if (!fd_shows(tcp->client, POLLRDHUP)) {
        shutdown(tcp->next_client, SHUT_WR); /* so that it reads an end of file, not a reset */
        fd_close(&tcp->next_client);
    }
    return false;
}

static bool take_bytes(struct tcp *tcp)
{
    if (!wants_input(tcp))
        return false;
    uint8_t bytes[CHUNK];
    ssize_t count = recv(tcp->client, bytes, sizeof bytes, 0);
    if (count <= 0)
        tcp->input_is_over = count == 0 || errno != EAGAIN;
    else if (is_telnet(tcp))
        rfc2217_receive(&tcp->telnet, bytes, (size_t)count);
    else
        uart_write(&tcp->uart, bytes, (size_t)count);
    return count > 0;
}

static void give_bytes(struct tcp *tcp)
{
    struct outbox *outbox = &tcp->outbox;
    if (is_telnet(tcp))
        rfc2217_tell_news(&tcp->telnet);
    else
        outbox->count +=
            tx_queue_take_replies(tcp->uart.queue, tcp->uart.sender, outbox->bytes + outbox->count,
                                  OUTBOX_CAPACITY - outbox->count);
    if (outbox->count == 0)
        return;
    ssize_t sent = send(tcp->client, outbox->bytes, outbox->count, MSG_NOSIGNAL);
    if (sent < 0) /* what cannot ever be sent is dropped */
        sent = errno == EAGAIN ? 0 : (ssize_t)outbox->count;
    outbox->count -= (size_t)sent;
    memmove(outbox->bytes, outbox->bytes + sent, outbox->count);
}

static bool has_had_all_replies(const struct tcp *tcp)
{
    return tcp->input_is_over && tcp->outbox.count == 0 && tx_queue_is_executed(tcp->uart.queue);
}

void tcp_serve(struct tcp *tcp)
{
    for (int i = 0; i < CHUNKS_PER_TURN && (take_bytes(tcp) || admit(tcp)); i++)
        continue;
    if (tcp->client < 0)
        return;
    give_bytes(tcp);
    if (has_had_all_replies(tcp))
        fd_close(&tcp->client);
}
