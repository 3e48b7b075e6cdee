/* The pseudo-terminal, with modem lines where the system has the shim. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "frontends/common/live/port.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/process.h"
#include "platform/pty.h"
#include "platform/shim_server.h"
#include "util/path.h"

enum { MAX_FAILED_PATHS = 8, FAILED_PATH_SIZE = 256 };

struct terminal_port {
    const struct options *options;
    struct serial_port serial;
    struct pty *pty;
    struct shim_server *shim; /* or NULL */
    bool shim_gave_framing;
    size_t failed_count;
    char failed_paths[MAX_FAILED_PATHS][FAILED_PATH_SIZE]; /* that the program could not open */
};

/* ---- The shim's calls ---- */

static struct shim_port_state get_state(void *context)
{
    const struct serial_port *serial = &((struct terminal_port *)context)->serial;
    return (struct shim_port_state){.dtr = serial->outputs & SERIAL_DTR,
                                    .rts = serial->outputs & SERIAL_RTS,
                                    .clear_to_send = tx_queue_is_clear_to_send(serial->queue),
                                    .unsent = tx_queue_waiting(serial->queue, serial->sender),
                                    .is_drained = tx_queue_is_drained(serial->queue),
                                    .data_bits = serial->data_bits,
                                    .parity = serial->parity};
}

static void set_outputs(void *context, bool dtr, bool rts)
{
    struct terminal_port *port = context;
    serial_port_set_outputs(&port->serial, (dtr ? SERIAL_DTR : 0) | (rts ? SERIAL_RTS : 0));
}

static void set_framing(void *context, int data_bits, bool parity)
{
    struct terminal_port *port = context;
    port->shim_gave_framing = true;
    port->serial.data_bits = data_bits;
    port->serial.parity = parity;
}

static void send_break(void *context)
{
    serial_port_send_break(&((struct terminal_port *)context)->serial);
}

static void add_failed_path(void *context, const char *path)
{
    struct terminal_port *port = context;
    for (size_t i = 0; i < port->failed_count; i++)
        if (strcmp(port->failed_paths[i], path) == 0)
            return;
    if (port->failed_count < MAX_FAILED_PATHS)
        snprintf(port->failed_paths[port->failed_count++], FAILED_PATH_SIZE, "%s", path);
}

/* ---- Opening and closing ---- */

static bool check_as(const struct options *options, struct error *error)
{
    if (!shim_support)
        return error_set(error, "--as needs Linux; give the program the path of --port instead");
    if (options->argument_count == 0)
        return error_set(error,
                         "--as needs a PROGRAM: vfdemu run --as %s -- ./app; for a program that "
                         "you start yourself, use --port",
                         options->as);
    if (!*path_base_name(options->as) || file_info(options->as).kind == FILE_DIRECTORY)
        return error_set(
            error,
            "--as '%s': give the path of the port that the program opens, such as /dev/serial0",
            options->as);
    return true;
}

static bool open_pty(void *context, const struct port_setup *setup, struct error *error)
{
    static const struct shim_port calls = {get_state, set_outputs, set_framing, send_break,
                                           add_failed_path};
    struct terminal_port *port = context;
    const struct options *options = port->options = setup->options;
    port->serial = serial_port_new(setup->queue, TX_SENDER_PTY, setup->reset_line);
    if ((options->as && !check_as(options, error)) ||
        !(port->pty = pty_open(setup->loop, port->serial.baud, error)))
        return false;
    if (shim_support &&
        !(port->shim = shim_support->open(setup->loop, pty_path(port->pty), &calls, port, error)))
        return false;
    return !options->port || pty_make_symlink(port->pty, options->port, error);
}

static void close_pty(void *context)
{
    struct terminal_port *port = context;
    if (port->shim)
        shim_support->close(port->shim);
    pty_close(port->pty);
}

/* ---- Bytes ---- */

static void watch(void *context)
{
    const struct terminal_port *port = context;
    pty_watch(port->pty, port_room(&port->serial) > 0);
}

/* Opens are looked for after the read, so that a new client's bytes are never taken for the last
 * one's. */
static bool read_pty(struct terminal_port *port)
{
    struct serial_port *serial = &port->serial;
    uint8_t bytes[PORT_CHUNK];
    pty_throttle(port->pty, tx_queue_waiting(serial->queue, serial->sender));
    size_t count = pty_read(port->pty, bytes, port_room(serial));
    enum pty_opening opening = pty_handle_open_close(port->pty);
    if (opening != PTY_NOT_OPENED)
        serial_port_open(serial);
    if (opening == PTY_OPENED_AFRESH)
        tx_queue_drop_replies(serial->queue, serial->sender);
    if (count == 0)
        return false;
    bool odd_parity = false;
    pty_get_settings(port->pty, &serial->baud, &odd_parity, &serial->translates_newlines);
    if (!port->shim_gave_framing)
        serial->parity = odd_parity;
    serial_port_write(serial, bytes, count);
    return true;
}

static void serve(void *context, vfd_time now)
{
    struct terminal_port *port = context;
    uint8_t replies[TX_QUEUE_REPLY_CAPACITY];
    (void)now;
    if (port->shim)
        shim_support->receive(port->shim);
    while (read_pty(port))
        continue;
    pty_write(port->pty, replies,
              tx_queue_take_replies(port->serial.queue, TX_SENDER_PTY, replies, sizeof replies));
    if (port->shim)
        shim_support->answer(port->shim);
}

/* ---- Telling the user and the program ---- */

static const char *path_for_clients(const struct terminal_port *port)
{
    return port->options->port ? port->options->port : pty_path(port->pty);
}

static void announce(const void *context, const char *lead)
{
    const struct terminal_port *port = context;
    fprintf(stderr, "%s%s at %" PRIu32 " baud\n", lead, pty_path(port->pty), port->serial.baud);
}

static void suggest(const void *context)
{
    const struct terminal_port *port = context;
    log_path("  try: printf 'Hello' > ", path_for_clients(port));
    if (port->shim && shim_support->path(port->shim))
        log_path("  for modem lines: LD_PRELOAD=", shim_support->path(port->shim));
}

static bool set_variables(const void *context, struct error *error)
{
    const struct terminal_port *port = context;
    if (!process_export_path("VFDEMU_PORT", path_for_clients(port)))
        return error_set_errno(error, "cannot set the program's environment");
    return !port->shim || shim_support->preload(port->shim, port->options->as, error);
}

static void report_silence(const void *context)
{
    const struct terminal_port *port = context;
    const char *as = port->options->as;
    if (!as && port->failed_count == 0)
        return;
    log_message("%s ended without sending a byte%s%s", port->options->arguments[0],
                as ? " to " : "", as ? as : "");
    for (size_t i = 0; i < port->failed_count; i++)
        log_path("  it failed to open a serial port; to give it that one: --as ",
                 port->failed_paths[i]);
    if (port->failed_count == 0)
        fputs("  check that it opens this path; --as cannot reach a static program, a Go program "
              "or one behind sudo\n",
              stderr);
}

const struct port_kind pty_port = {.size = sizeof(struct terminal_port),
                                   .open = open_pty,
                                   .close = close_pty,
                                   .watch = watch,
                                   .serve = serve,
                                   .announce = announce,
                                   .set_variables = set_variables,
                                   .suggest = suggest,
                                   .report_silence = report_silence};
