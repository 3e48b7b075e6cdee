#include "platform/shim_server.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "platform/fd.h"
#include "platform/shim_protocol.h"

enum { MAX_CALLS = 32, NOT_YET = -1 };

struct call {
    int socket;
    bool asked;
    struct modem_request request;
    int lines_when_asked;
};

struct modem {
    struct uart *uart;
    int listener;
    size_t count;
    struct call calls[MAX_CALLS];
};

static bool start_listening(struct modem *modem, const char *terminal)
{
    struct stat status;
    struct sockaddr_un address;
    modem->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (modem->listener < 0 || stat(terminal, &status) != 0)
        return false;
    socklen_t size = modem_address(&status, &address);
    return bind(modem->listener, (struct sockaddr *)&address, size) == 0 &&
           listen(modem->listener, MAX_CALLS) == 0;
}

struct modem *modem_open(const char *terminal, struct uart *uart, struct error *error)
{
    struct modem *modem = calloc(1, sizeof *modem);
    if (!modem || !start_listening(modem, terminal)) {
        error_set_errno(error, "cannot offer modem lines for %s", terminal);
        modem_close(modem);
        return NULL;
    }
    modem->uart = uart;
    return modem;
}

void modem_close(struct modem *modem)
{
    if (!modem)
        return;
    for (size_t i = 0; i < modem->count; i++)
        close(modem->calls[i].socket);
    fd_close(&modem->listener);
    free(modem);
}

void modem_watch(const struct modem *modem, struct pollset *pollset)
{
    if (modem->count < MAX_CALLS)
        pollset_add(pollset, modem->listener, POLLIN);
    for (size_t i = 0; i < modem->count; i++)
        pollset_add(pollset, modem->calls[i].socket, POLLIN);
}

static void hang_up(struct modem *modem, struct call *call)
{
    close(call->socket);
    *call = modem->calls[--modem->count];
}

static void accept_calls(struct modem *modem)
{
    for (size_t room = MAX_CALLS - modem->count; room > 0; room--) {
        int connection = fd_accept(modem->listener);
        if (connection < 0)
            return;
        uid_t caller = modem_peer(connection);
        if (caller == geteuid() || caller == 0)
            modem->calls[modem->count++] = (struct call){.socket = connection};
        else
            close(connection);
    }
}

static void receive(struct modem *modem, struct call *call)
{
    ssize_t size = recv(call->socket, &call->request, sizeof call->request, 0);
    if (size == sizeof call->request) {
        call->asked = true;
        call->lines_when_asked = uart_lines(modem->uart);
    } else if (size >= 0 || errno != EAGAIN) {
        hang_up(modem, call);
    }
}

void modem_receive(struct modem *modem)
{
    accept_calls(modem);
    for (size_t i = modem->count; i-- > 0;)
        receive(modem, &modem->calls[i]);
}

static int set_outputs(struct uart *uart, int outputs)
{
    uart_set_outputs(uart, outputs);
    return 0;
}

static int carry_out(struct uart *uart, const struct call *call)
{
    int lines = call->request.lines;
    switch (call->request.verb) {
    case MODEM_GET_LINES:
        return uart_lines(uart);
    case MODEM_SET_LINES:
        return set_outputs(uart, lines);
    case MODEM_RAISE_LINES:
        return set_outputs(uart, uart->outputs | lines);
    case MODEM_DROP_LINES:
        return set_outputs(uart, uart->outputs & ~lines);
    case MODEM_AWAIT_CHANGE:
        return (uart_lines(uart) ^ call->lines_when_asked) & lines ? 0 : NOT_YET;
    case MODEM_COUNT_UNSENT:
        return (int)tx_queue_waiting(uart->queue, uart->sender);
    case MODEM_IS_DRAINED:
        return tx_queue_is_drained(uart->queue);
    case MODEM_DRAIN:
        return tx_queue_is_drained(uart->queue) ? 0 : NOT_YET;
    default:
        return 0;
    }
}

void modem_answer(struct modem *modem)
{
    for (size_t i = modem->count; i-- > 0;) {
        struct call *call = &modem->calls[i];
        int32_t answer = call->asked ? carry_out(modem->uart, call) : NOT_YET;
        if (answer != NOT_YET) {
            send(call->socket, &answer, sizeof answer, MSG_NOSIGNAL);
            hang_up(modem, call);
        }
    }
}
