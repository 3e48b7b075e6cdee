#include "frontends/cli/live/ports.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "platform/absolute_path.h"
#include "platform/log.h"
#include "platform/preload.h"
#include "platform/pty_symlink.h"
#include "platform/shim_server.h"
#include "platform/tcp.h"
#include "util/minmax.h"
#include "util/utf8.h"

static const struct {
    enum sender sender;
    const char *scheme, *variable;
} protocols[] = {
    {SENDER_TCP, "socket", "VFDEMU_LISTEN"},
    {SENDER_RFC2217, "rfc2217", "VFDEMU_RFC2217"},
};
enum { PROTOCOL_COUNT = COUNT(protocols) };

struct ports {
    const struct options *options;
    struct uart uart; /* the pseudo-terminal's */
    struct pty *pty;
    struct modem *modem;
    const char *link;
    char *shim;
    struct tcp *servers[PROTOCOL_COUNT];
};

static bool open_servers(struct ports *ports, struct error *error)
{
    const char *addresses[PROTOCOL_COUNT] = {ports->options->listen, ports->options->rfc2217};
    for (size_t i = 0; i < PROTOCOL_COUNT; i++) {
        struct uart uart = uart_new(ports->uart.queue, protocols[i].sender, ports->uart.reset_line);
        if (addresses[i] && !(ports->servers[i] = tcp_open(addresses[i], uart, error)))
            return false;
    }
    return true;
}

/* The link comes last, so that whoever waits for it finds everything ready. */
static bool open_all(struct ports *ports, struct error *error)
{
    const char *link = ports->options->port;
    if (!(ports->pty = pty_open(&ports->uart, error)) ||
        !(ports->modem = modem_open(pty_path(ports->pty), &ports->uart, error)) ||
        !open_servers(ports, error) ||
        (link && !pty_symlink_make(link, pty_path(ports->pty), error)))
        return false;
    ports->link = link;
    ports->shim = preload_find_shim();
    return true;
}

struct ports *ports_open(const struct options *options, struct tx_queue *queue, struct error *error)
{
    static const int reset_lines[] = {[RESET_ON_RTS] = TIOCM_RTS, [RESET_ON_DTR] = TIOCM_DTR};
    struct ports *ports = calloc(1, sizeof *ports);
    if (!ports) {
        error_set_errno(error, "cannot open the port");
        return NULL;
    }
    ports->options = options;
    ports->uart = uart_new(queue, SENDER_PTY, reset_lines[options->reset_on]);
    if (open_all(ports, error))
        return ports;
    ports_close(ports);
    return NULL;
}

void ports_close(struct ports *ports)
{
    if (!ports)
        return;
    if (ports->link)
        pty_symlink_remove(ports->link, pty_path(ports->pty));
    for (size_t i = 0; i < PROTOCOL_COUNT; i++)
        tcp_close(ports->servers[i]);
    modem_close(ports->modem);
    pty_close(ports->pty);
    free(ports->shim);
    free(ports);
}

/* Prints a line that ends in a path, quoted if a shell would need that. */
static void tell_path(const char *lead, const char *path)
{
    char text[1024];
    utf8_printable(path, strlen(path), text, sizeof text);
    const char *quote = strpbrk(text, " &;()<>|*?#") ? "'" : "";
    fprintf(stderr, "%s%s%s%s\n", lead, quote, text, quote);
}

void ports_announce(const struct ports *ports)
{
    log_message("%s is on %s at %" PRIu32 " baud",
                vfd_get_info(tx_queue_module(ports->uart.queue))->name, pty_path(ports->pty),
                ports->uart.baud);
    for (size_t i = 0; i < PROTOCOL_COUNT; i++)
        if (ports->servers[i])
            fprintf(stderr, "  and on %s://%s\n", protocols[i].scheme,
                    tcp_address(ports->servers[i]));
    if (ports->options->argument_count > 0)
        return;
    tell_path("  try: printf 'Hello' > ", ports->link ? ports->link : pty_path(ports->pty));
    if (ports->shim)
        tell_path("  for modem lines: LD_PRELOAD=", ports->shim);
}

static bool export_path(const char *variable, const char *path)
{
    if (!path)
        return unsetenv(variable) == 0;
    char *whole = absolute_path(path);
    bool done = whole && setenv(variable, whole, 1) == 0;
    free(whole);
    return done;
}

bool ports_export(const struct ports *ports, struct error *error)
{
    bool done = export_path("VFDEMU_PORT", ports->link ? ports->link : pty_path(ports->pty)) &&
                export_path("VFDEMU_CONTROL", ports->options->control);
    for (size_t i = 0; i < PROTOCOL_COUNT && done; i++)
        if (ports->servers[i])
            done = setenv(protocols[i].variable, tcp_address(ports->servers[i]), 1) == 0;
    if (!ports->shim)
        log_message(
            "libvfdemu-shim.so is missing, so the port has no modem lines; build or install "
            "all of vfdemu");
    return (done && (!ports->shim || preload_add(ports->shim))) ||
           error_set_errno(error, "cannot set the program's environment");
}

void ports_watch(const struct ports *ports, struct pollset *pollset)
{
    pty_watch(ports->pty, pollset);
    modem_watch(ports->modem, pollset);
    for (size_t i = 0; i < PROTOCOL_COUNT; i++)
        if (ports->servers[i])
            tcp_watch(ports->servers[i], pollset);
}

void ports_serve(struct ports *ports)
{
    modem_receive(ports->modem);
    pty_serve(ports->pty);
    modem_answer(ports->modem);
    for (size_t i = 0; i < PROTOCOL_COUNT; i++)
        if (ports->servers[i])
            tcp_serve(ports->servers[i]);
}
