#include "frontends/common/live/ports.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "app/live/rfc2217.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/pty.h"
#include "platform/serial_device.h"
#include "platform/shim_server.h"
#include "platform/tcp.h"
#include "util/minmax.h"

_Static_assert(SERIAL_DTR == TIOCM_DTR && SERIAL_RTS == TIOCM_RTS, "the shim passes TIOCM_ bits");

enum { CHUNK = 4096, CHUNKS_PER_TURN = TX_QUEUE_SHARE / CHUNK };
enum { MAX_FAILED_PATHS = 8 };

/* A large write is taken to be over when this long has passed with no more of it. */
#define WRITE_PAUSE (50 * VFD_MS)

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
    vfd_time writing_until; /* the client is in a large write; or 0 */
};

struct ports {
    const struct options *options;
    struct serial_port port; /* the pseudo-terminal's */
    struct pty *pty;
    struct shim_server *shim_server;
    char *shim;
    bool shim_gave_framing;
    size_t failed_count;
    char failed_paths[MAX_FAILED_PATHS][SHIM_PATH_SIZE]; /* ports that the program could not open */
    struct serial_device *device;                        /* or NULL */
    struct serial_port device_port;
    size_t server_count;
    struct server servers[COUNT(protocols)];
};

static size_t chunk_for(const struct serial_port *port)
{
    size_t room = tx_queue_room(port->queue, port->sender);
    return room < CHUNK ? room : CHUNK;
}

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

/* CS5 to CS8 count up in steps of CS6. */
static int set_framing(struct ports *ports, int flags)
{
    ports->shim_gave_framing = true;
    ports->port.data_bits = 5 + (flags & CSIZE) / CS6;
    ports->port.parity = flags & PARENB;
    return 0;
}

static int add_failed_path(struct ports *ports, const char path[SHIM_PATH_SIZE])
{
    for (size_t i = 0; i < ports->failed_count; i++)
        if (strcmp(ports->failed_paths[i], path) == 0)
            return 0;
    if (ports->failed_count < MAX_FAILED_PATHS)
        memcpy(ports->failed_paths[ports->failed_count++], path, SHIM_PATH_SIZE);
    return 0;
}

static int answer_shim(void *context, const struct shim_request *request, int lines_then)
{
    struct ports *ports = context;
    struct serial_port *port = &ports->port;
    int lines = request->lines;
    switch (request->verb) {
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
    case SHIM_SET_FRAMING:
        return set_framing(ports, lines);
    case SHIM_GET_FRAMING:
        return (port->data_bits - 5) * CS6 | (port->parity ? PARENB : 0);
    case SHIM_BREAK:
        serial_port_send_break(port);
        return 0;
    case SHIM_OPEN_FAILED:
        return add_failed_path(ports, request->path);
    default:
        return 0;
    }
}

/* Opens are looked for after the read, so that a new client's bytes are never taken for the last
 * one's. */
static bool read_pty(struct ports *ports)
{
    struct serial_port *port = &ports->port;
    uint8_t bytes[CHUNK];
    pty_throttle(ports->pty, tx_queue_waiting(port->queue, port->sender));
    size_t count = pty_read(ports->pty, bytes, chunk_for(port));
    enum pty_opening opening = pty_handle_open_close(ports->pty);
    if (opening != PTY_NOT_OPENED)
        serial_port_open(port);
    if (opening == PTY_OPENED_AFRESH)
        tx_queue_drop_replies(port->queue, port->sender);
    if (count == 0)
        return false;
    bool odd_parity = false;
    pty_get_settings(ports->pty, &port->baud, &odd_parity, &port->translates_newlines);
    if (!ports->shim_gave_framing)
        port->parity = odd_parity;
    serial_port_write(port, bytes, count);
    return true;
}

static void serve_pty(struct ports *ports)
{
    struct serial_port *port = &ports->port;
    uint8_t replies[TX_QUEUE_REPLY_CAPACITY];
    shim_server_receive(ports->shim_server, modem_lines(port));
    while (read_pty(ports))
        continue;
    pty_write(ports->pty, replies,
              tx_queue_take_replies(port->queue, port->sender, replies, sizeof replies));
    shim_server_answer(ports->shim_server, answer_shim, ports);
}

/* ---- A real serial port ---- */

/* A TTL adapter's RTS pin is high when it is not asserted, as the module's pin is for BUSY. */
static void serve_device(struct serial_device *device, struct serial_port *port, vfd_time now)
{
    uint8_t bytes[CHUNK];
    for (size_t count; (count = serial_device_read(device, bytes, chunk_for(port))) > 0;)
        serial_port_write_marked(port, bytes, count);
    if (serial_device_reconnect(device, now)) {
        *port = serial_port_new(port->queue, port->sender, 0);
        tx_queue_drop_replies(port->queue, port->sender);
    }
    serial_device_write(device, bytes,
                        tx_queue_take_replies(port->queue, port->sender, bytes, sizeof bytes));
    serial_device_set_rts(device, !vfd_get_status(tx_queue_module(port->queue)).busy);
}

static bool open_device(struct ports *ports, struct error *error)
{
    const char *path = ports->options->device;
    ports->device_port = serial_port_new(ports->port.queue, TX_SENDER_DEVICE, 0);
    return !path || (ports->device = serial_device_open(path, ports->device_port.baud, error));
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
    tx_queue_drop_replies(old.queue, old.sender);
    server->writing_until = 0;
    server->outbox.count = 0;
    if (is_telnet(server))
        rfc2217_begin(&server->telnet, &server->port, &server->outbox);
    return true;
}

static bool read_client(struct server *server, vfd_time now)
{
    uint8_t bytes[CHUNK];
    size_t count = has_room(server) ? tcp_read(&server->tcp, bytes, CHUNK) : 0;
    if (count == 0)
        return false;
    if (count == CHUNK)
        server->writing_until = now + WRITE_PAUSE;
    if (is_telnet(server))
        rfc2217_receive(&server->telnet, bytes, count);
    else
        serial_port_write(&server->port, bytes, count);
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
            tx_queue_take_replies(server->port.queue, server->port.sender,
                                  outbox->bytes + outbox->count, OUTBOX_CAPACITY - outbox->count);
    size_t sent = may_write(server) ? tcp_write(&server->tcp, outbox->bytes, outbox->count) : 0;
    outbox->count -= sent;
    memmove(outbox->bytes, outbox->bytes + sent, outbox->count);
}

static void serve_tcp(struct server *server, vfd_time now)
{
    if (now >= server->writing_until)
        server->writing_until = 0;
    for (int i = 0; i < CHUNKS_PER_TURN && (read_client(server, now) || accept_client(server)); i++)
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

static bool check_as(const struct options *options, struct error *error)
{
    if (!options->as)
        return true;
    if (options->argument_count == 0)
        return error_set(error,
                         "--as needs a PROGRAM: vfdemu run --as %s -- ./app; for a program that "
                         "you start yourself, use --port",
                         options->as);
    struct stat status;
    if (!*basename(options->as) || (stat(options->as, &status) == 0 && S_ISDIR(status.st_mode)))
        return error_set(
            error,
            "--as '%s': give the path of the port that the program opens, such as /dev/serial0",
            options->as);
    return true;
}

struct ports *ports_open(const struct options *options, struct tx_queue *queue, struct error *error)
{
    static const int reset_lines[] = {[RESET_ON_RTS] = SERIAL_RTS, [RESET_ON_DTR] = SERIAL_DTR};
    if (!check_as(options, error))
        return NULL;
    struct ports *ports = error_if_null(calloc(1, sizeof *ports), error);
    if (!ports)
        return NULL;
    ports->options = options;
    ports->port = serial_port_new(queue, TX_SENDER_PTY, reset_lines[options->reset_on]);
    ports->shim = shim_find();
    /* The symbolic link comes last, so that whoever waits for it finds everything ready. */
    if ((ports->pty = pty_open(ports->port.baud, error)) &&
        (ports->shim_server = shim_server_open(pty_path(ports->pty), error)) &&
        open_servers(ports, error) && open_device(ports, error) &&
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
    serial_device_close(ports->device);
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
    if (ports->device)
        log_path("  and on the serial port ", ports->options->device);
    if (ports->options->argument_count > 0 || ports->device)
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
                export_path("VFDEMU_CONTROL", ports->options->control) &&
                export_path(SHIM_TERMINAL_VARIABLE, pty_path(ports->pty)) &&
                export_path(SHIM_AS_VARIABLE, ports->options->as);
    if (ports->options->as) /* libuv would open files through io_uring, unseen by the shim */
        done = done && setenv("UV_USE_IO_URING", "0", 1) == 0;
    for (size_t i = 0; i < ports->server_count && done; i++)
        done = setenv(ports->servers[i].protocol->variable, ports->servers[i].tcp.address, 1) == 0;
    if (!ports->shim && ports->options->as)
        return error_set(error, "--as needs libvfdemu-shim.so; build or install all of vfdemu");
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
        tcp_watch(&server->tcp, has_room(server), may_write(server), pollset);
        if (server->writing_until)
            pollset_until(pollset, server->writing_until);
    }
    if (ports->device)
        serial_device_watch(ports->device, chunk_for(&ports->device_port) > 0, pollset);
}

void ports_serve(struct ports *ports, vfd_time now)
{
    serve_pty(ports);
    for (size_t i = 0; i < ports->server_count; i++)
        serve_tcp(&ports->servers[i], now);
    if (ports->device)
        serve_device(ports->device, &ports->device_port, now);
}

void ports_report_silence(const struct ports *ports)
{
    const char *as = ports->options->as;
    if (tx_queue_next_offset(ports->port.queue) > 0 || (!as && ports->failed_count == 0))
        return;
    log_message("%s ended without sending a byte%s%s", ports->options->arguments[0],
                as ? " to " : "", as ? as : "");
    for (size_t i = 0; i < ports->failed_count; i++)
        log_path("  it failed to open a serial port; to give it that one: --as ",
                 ports->failed_paths[i]);
    if (ports->failed_count == 0)
        fputs("  check that it opens this path; --as cannot reach a static program, a Go program "
              "or one behind sudo\n",
              stderr);
}
