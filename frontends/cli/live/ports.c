#include "frontends/cli/live/ports.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "app/live/rfc2217.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/pty.h"
#include "platform/shim_server.h"
#include "platform/tcp.h"
#include "util/minmax.h"

_Static_assert(SERIAL_DTR == TIOCM_DTR && SERIAL_RTS == TIOCM_RTS, "the shim passes TIOCM_ bits");

enum { CHUNK = 4096, CHUNKS_PER_TURN = TX_QUEUE_SHARE / CHUNK };

static const struct protocol {
    enum tx_sender sender;
    const char *option, *scheme, *variable;
} protocols[] = {
    {TX_SENDER_TCP, "--listen", "socket", "VFDEMU_LISTEN"},
    {TX_SENDER_RFC2217, "--rfc2217", "rfc2217", "VFDEMU_RFC2217"},
};

struct server {
    const struct protocol *protocol;
    struct tcp tcp;
    struct serial_port port;
    struct rfc2217 telnet;
    struct outbox outbox;
};

struct ports {
    const struct options *options;
    struct serial_port port; /* the pseudo-terminal's */
    struct pty *pty;
    struct shim_server *shim_server;
    char *shim;
    size_t server_count;
    struct server servers[COUNT(protocols)];
};

/* ---- The pseudo-terminal ---- */

static int modem_lines(const struct serial_port *port)
{
    return port->outputs | (tx_queue_is_clear_to_send(port->queue) ? TIOCM_CTS | TIOCM_DSR : 0);
}

static int set_outputs(struct serial_port *port, int outputs)
{
    serial_port_set_outputs(port, outputs);
    return 0;
}

static int answer_shim(void *context, struct shim_request request, int lines_then)
{
    struct serial_port *port = context;
    int lines = request.lines;
    switch (request.verb) {
    case SHIM_GET_LINES:
        return modem_lines(port);
    case SHIM_SET_LINES:
        return set_outputs(port, lines);
    case SHIM_RAISE_LINES:
        return set_outputs(port, port->outputs | lines);
    case SHIM_DROP_LINES:
        return set_outputs(port, port->outputs & ~lines);
    case SHIM_AWAIT_CHANGE:
        return (modem_lines(port) ^ lines_then) & lines ? 0 : SHIM_NOT_YET;
    case SHIM_COUNT_UNSENT:
        return (int)tx_queue_waiting(port->queue, port->sender);
    case SHIM_IS_DRAINED:
        return tx_queue_is_drained(port->queue);
    case SHIM_DRAIN:
        return tx_queue_is_drained(port->queue) ? 0 : SHIM_NOT_YET;
    default:
        return 0;
    }
}

static bool read_pty(struct pty *pty, struct serial_port *port)
{
    uint8_t bytes[CHUNK];
    size_t room = tx_queue_room(port->queue, port->sender);
    pty_throttle(pty, tx_queue_waiting(port->queue, port->sender));
    size_t count = pty_read(pty, bytes, room < CHUNK ? room : CHUNK);
    if (count == 0)
        return false;
    pty_get_settings(pty, &port->baud, &port->translates_newlines);
    serial_port_write(port, bytes, count);
    return true;
}

static void serve_pty(struct ports *ports)
{
    struct serial_port *port = &ports->port;
    uint8_t replies[TX_QUEUE_REPLY_CAPACITY];
    shim_server_receive(ports->shim_server, modem_lines(port));
    if (pty_handle_open_close(ports->pty))
        serial_port_open(port);
    pty_write(ports->pty, replies,
              tx_queue_take_replies(port->queue, port->sender, replies, sizeof replies));
    while (read_pty(ports->pty, port))
        continue;
    shim_server_answer(ports->shim_server, answer_shim, port);
}

/* ---- TCP ---- */

static bool is_telnet(const struct server *server)
{
    return server->port.sender == TX_SENDER_RFC2217;
}

/* A client that sends too fast is held back by not reading from it. */
static bool has_room(const struct server *server)
{
    return tx_queue_room(server->port.queue, server->port.sender) >= CHUNK;
}

/* Each client starts with a freshly opened port, and without the last client's replies. */
static bool accept_client(struct server *server)
{
    if (!tcp_accept(&server->tcp))
        return false;
    struct serial_port old = server->port;
    server->port = serial_port_new(old.queue, old.sender, old.reset_line);
    server->port.baud_reported = old.baud_reported;
    tx_queue_take_replies(old.queue, old.sender, server->outbox.bytes, OUTBOX_CAPACITY);
    server->outbox.count = 0;
    if (is_telnet(server))
        rfc2217_begin(&server->telnet, &server->port, &server->outbox);
    return true;
}

static bool read_client(struct server *server)
{
    uint8_t bytes[CHUNK];
    size_t count = has_room(server) ? tcp_read(&server->tcp, bytes, CHUNK) : 0;
    if (count == 0)
        return false;
    if (is_telnet(server))
        rfc2217_receive(&server->telnet, bytes, count);
    else
        serial_port_write(&server->port, bytes, count);
    return true;
}

static void write_client(struct server *server)
{
    struct outbox *outbox = &server->outbox;
    if (is_telnet(server))
        rfc2217_flush(&server->telnet);
    else
        outbox->count +=
            tx_queue_take_replies(server->port.queue, server->port.sender,
                                  outbox->bytes + outbox->count, OUTBOX_CAPACITY - outbox->count);
    size_t sent = tcp_write(&server->tcp, outbox->bytes, outbox->count);
    outbox->count -= sent;
    memmove(outbox->bytes, outbox->bytes + sent, outbox->count);
}

static void serve_tcp(struct server *server)
{
    for (int i = 0; i < CHUNKS_PER_TURN && (read_client(server) || accept_client(server)); i++)
        continue;
    if (server->tcp.client < 0)
        return;
    write_client(server);
    if (server->tcp.input_is_over && server->outbox.count == 0 &&
        tx_queue_is_executed(server->port.queue))
        socket_close(&server->tcp.client);
}

static bool open_servers(struct ports *ports, struct error *error)
{
    const char *addresses[COUNT(protocols)] = {ports->options->listen, ports->options->rfc2217};
    for (size_t i = 0; i < COUNT(protocols); i++) {
        if (!addresses[i])
            continue;
        struct server *server = &ports->servers[ports->server_count];
        server->protocol = &protocols[i];
        server->port =
            serial_port_new(ports->port.queue, protocols[i].sender, ports->port.reset_line);
        if (!tcp_open(&server->tcp, protocols[i].option, addresses[i], error))
            return false;
        ports->server_count++;
    }
    return true;
}

/* ---- All the ports ---- */

struct ports *ports_open(const struct options *options, struct tx_queue *queue, struct error *error)
{
    static const int reset_lines[] = {[RESET_ON_RTS] = SERIAL_RTS, [RESET_ON_DTR] = SERIAL_DTR};
    struct ports *ports = error_if_null(calloc(1, sizeof *ports), error);
    if (!ports)
        return NULL;
    ports->options = options;
    ports->port = serial_port_new(queue, TX_SENDER_PTY, reset_lines[options->reset_on]);
    ports->shim = shim_find();
    /* The symbolic link comes last, so that whoever waits for it finds everything ready. */
    if ((ports->pty = pty_open(ports->port.baud, error)) &&
        (ports->shim_server = shim_server_open(pty_path(ports->pty), error)) &&
        open_servers(ports, error) &&
        (!options->port || pty_make_symlink(ports->pty, options->port, error)))
        return ports;
    ports_close(ports);
    return NULL;
}

void ports_close(struct ports *ports)
{
    if (!ports)
        return;
    for (size_t i = 0; i < ports->server_count; i++)
        tcp_close(&ports->servers[i].tcp);
    shim_server_close(ports->shim_server);
    pty_close(ports->pty);
    free(ports->shim);
    free(ports);
}

static const char *path_for_clients(const struct ports *ports)
{
    return ports->options->port ? ports->options->port : pty_path(ports->pty);
}

void ports_announce(const struct ports *ports)
{
    log_message("%s is on %s at %" PRIu32 " baud",
                vfd_get_info(tx_queue_module(ports->port.queue))->name, pty_path(ports->pty),
                ports->port.baud);
    for (size_t i = 0; i < ports->server_count; i++)
        fprintf(stderr, "  and on %s://%s\n", ports->servers[i].protocol->scheme,
                ports->servers[i].tcp.address);
    if (ports->options->argument_count > 0)
        return;
    log_path("  try: printf 'Hello' > ", path_for_clients(ports));
    if (ports->shim)
        log_path("  for modem lines: LD_PRELOAD=", ports->shim);
}

static bool export_path(const char *variable, const char *path)
{
    if (!path)
        return unsetenv(variable) == 0;
    char *absolute = file_absolute_path(path);
    bool done = absolute && setenv(variable, absolute, 1) == 0;
    free(absolute);
    return done;
}

bool ports_export(const struct ports *ports, struct error *error)
{
    bool done = export_path("VFDEMU_PORT", path_for_clients(ports)) &&
                export_path("VFDEMU_CONTROL", ports->options->control);
    for (size_t i = 0; i < ports->server_count && done; i++)
        done = setenv(ports->servers[i].protocol->variable, ports->servers[i].tcp.address, 1) == 0;
    if (!ports->shim)
        log_message(
            "libvfdemu-shim.so is missing, so the port has no modem lines; build or install "
            "all of vfdemu");
    return (done && (!ports->shim || shim_preload(ports->shim))) ||
           error_set_errno(error, "cannot set the program's environment");
}

void ports_watch(const struct ports *ports, struct pollset *pollset)
{
    pty_watch(ports->pty, tx_queue_room(ports->port.queue, TX_SENDER_PTY) > 0, pollset);
    shim_server_watch(ports->shim_server, pollset);
    for (size_t i = 0; i < ports->server_count; i++) {
        const struct server *server = &ports->servers[i];
        tcp_watch(&server->tcp, has_room(server), server->outbox.count > 0, pollset);
    }
}

void ports_serve(struct ports *ports)
{
    serve_pty(ports);
    for (size_t i = 0; i < ports->server_count; i++)
        serve_tcp(&ports->servers[i]);
}
