/* Ports that a client connects to: --listen for raw bytes over TCP, --rfc2217 for the same with
 * Telnet around them, and the named pipe that takes the place of a pseudo-terminal on Windows. */
#include <stdio.h>

#include "app/live/rfc2217.h"
#include "frontends/common/live/port.h"
#include "platform/process.h"
#include "platform/tcp.h"

enum { CHUNKS_PER_TURN = TX_QUEUE_SHARE / PORT_CHUNK };

/* A large write is taken to be over when this long has passed with no more of it. */
#define WRITE_PAUSE (50 * VFD_MS)

struct server {
    struct tcp tcp;
    struct serial_port serial;
    struct rfc2217 telnet;
    struct outbox outbox;
    vfd_time writing_until; /* the client is in a large write; or 0 */
};

static bool is_telnet(const struct server *server)
{
    return server->serial.sender == TX_SENDER_RFC2217;
}

static bool has_room(const struct server *server)
{
    return port_room(&server->serial) == PORT_CHUNK;
}

/* Each client starts with a freshly opened port, and without the last client's replies. */
static bool accept_client(struct server *server)
{
    if (!tcp_accept(&server->tcp))
        return false;
    struct serial_port old = server->serial;
    server->serial = serial_port_new(old.queue, old.sender, old.reset_line);
    server->serial.baud_reported = old.baud_reported;
    tx_queue_drop_replies(old.queue, old.sender);
    server->writing_until = 0;
    server->outbox.count = 0;
    if (is_telnet(server))
        rfc2217_begin(&server->telnet, &server->serial, &server->outbox);
    return true;
}

static bool read_client(struct server *server, vfd_time now)
{
    uint8_t bytes[PORT_CHUNK];
    size_t count = has_room(server) ? tcp_read(&server->tcp, bytes, PORT_CHUNK) : 0;
    if (count == 0)
        return false;
    if (count == PORT_CHUNK)
        server->writing_until = now + WRITE_PAUSE;
    if (is_telnet(server))
        rfc2217_receive(&server->telnet, bytes, count);
    else
        serial_port_write(&server->serial, bytes, count);
    return true;
}

/* A client may close with much of a large write still in its own buffer. A byte from us would then
 * reset the connection and lose the rest, so ours wait, unless they are piling up. */
static bool may_write(const struct server *server)
{
    size_t count = server->outbox.count;
    return count >= OUTBOX_CAPACITY / 2 ||
           (count > 0 && !server->writing_until && !tcp_has_unread_input(&server->tcp));
}

static void write_client(struct server *server)
{
    struct outbox *outbox = &server->outbox;
    if (is_telnet(server))
        rfc2217_flush(&server->telnet);
    else
        outbox->count +=
            tx_queue_take_replies(server->serial.queue, server->serial.sender,
                                  outbox->bytes + outbox->count, OUTBOX_CAPACITY - outbox->count);
    if (may_write(server) && tcp_write(&server->tcp, outbox->bytes, outbox->count))
        outbox->count = 0;
}

static void serve(void *context, vfd_time now)
{
    struct server *server = context;
    if (now >= server->writing_until)
        server->writing_until = 0;
    for (int i = 0; i < CHUNKS_PER_TURN && (read_client(server, now) || accept_client(server)); i++)
        continue;
    if (!server->tcp.client)
        return;
    write_client(server);
    if (server->outbox.count == 0 && tx_queue_is_executed(server->serial.queue))
        tcp_release_client(&server->tcp);
}

static void watch(void *context)
{
    const struct server *server = context;
    tcp_watch(&server->tcp, has_room(server));
    if (server->writing_until)
        loop_wake_at(server->tcp.loop, server->writing_until);
}

static void close_server(void *context)
{
    tcp_close(&((struct server *)context)->tcp);
}

static const struct {
    const char *scheme, *variable;
} names[TX_SENDER_COUNT] = {[TX_SENDER_PTY] = {"", "VFDEMU_PORT"},
                            [TX_SENDER_TCP] = {"socket://", "VFDEMU_LISTEN"},
                            [TX_SENDER_RFC2217] = {"rfc2217://", "VFDEMU_RFC2217"}};

static void announce(const void *context, const char *lead)
{
    const struct server *server = context;
    fprintf(stderr, "%s%s%s\n", lead, names[server->serial.sender].scheme, server->tcp.address);
}

static bool set_variables(const void *context, struct error *error)
{
    const struct server *server = context;
    return process_export(names[server->serial.sender].variable, server->tcp.address) ||
           error_set_errno(error, "cannot set the program's environment");
}

/* ---- The kinds ---- */

static bool wants_raw(const struct options *options)
{
    return options->listen;
}

static bool wants_telnet(const struct options *options)
{
    return options->rfc2217;
}

static bool open_raw(void *context, const struct port_setup *setup, struct error *error)
{
    struct server *server = context;
    server->serial = serial_port_new(setup->queue, TX_SENDER_TCP, setup->reset_line);
    return tcp_open(&server->tcp, setup->loop, "--listen", setup->options->listen, error);
}

static bool open_telnet(void *context, const struct port_setup *setup, struct error *error)
{
    struct server *server = context;
    server->serial = serial_port_new(setup->queue, TX_SENDER_RFC2217, setup->reset_line);
    return tcp_open(&server->tcp, setup->loop, "--rfc2217", setup->options->rfc2217, error);
}

static bool open_pipe(void *context, const struct port_setup *setup, struct error *error)
{
    struct server *server = context;
    server->serial = serial_port_new(setup->queue, TX_SENDER_PTY, setup->reset_line);
    if (setup->options->as)
        return error_set(error, "--as needs Linux; give the program the name of --port instead");
    return tcp_open_local(&server->tcp, setup->loop, "--port", setup->options->port, error);
}

static void suggest_pipe(const void *context)
{
    fprintf(stderr, "  try: echo Hello> %s\n", ((const struct server *)context)->tcp.address);
}

#define SERVER                                                                                     \
    .size = sizeof(struct server), .close = close_server, .watch = watch, .serve = serve,          \
    .announce = announce, .set_variables = set_variables

const struct port_kind tcp_port = {SERVER, .is_wanted = wants_raw, .open = open_raw};
const struct port_kind rfc2217_port = {SERVER, .is_wanted = wants_telnet, .open = open_telnet};
const struct port_kind pipe_port = {SERVER, .open = open_pipe, .suggest = suggest_pipe};
