#include "platform/shim_server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "platform/file.h"
#include "platform/linux/shim_protocol.h"
#include "platform/log.h"
#include "platform/posix/internal.h"
#include "platform/process.h"
#include "platform/shim_paths.h"
#include "util/minmax.h"
#include "util/path.h"

enum { MAX_CALLS = 32, NOT_YET = -1 };

struct call {
    int socket;
    struct watch *watch;
    bool received;
    struct shim_request request;
    int lines_then; /* when it was received */
};

/* libuv has no sockets of packets, nor, before 1.46, names in the abstract space. */
struct shim_server {
    struct loop *loop;
    const char *terminal;
    char *shim; /* or NULL */
    const struct shim_port *port;
    void *context;
    int listener;
    struct watch *watch;
    size_t count;
    struct call calls[MAX_CALLS];
};

/* ---- Calls ---- */

static int modem_lines(const struct shim_server *server)
{
    struct shim_port_state state = server->port->get(server->context);
    return (state.dtr ? TIOCM_DTR : 0) | (state.rts ? TIOCM_RTS : 0) |
           (state.clear_to_send ? TIOCM_CTS | TIOCM_DSR : 0);
}

static int set_lines(const struct shim_server *server, int lines)
{
    server->port->set_outputs(server->context, lines & TIOCM_DTR, lines & TIOCM_RTS);
    return 0;
}

/* CS5 to CS8 count up in steps of CS6. */
static int execute(const struct shim_server *server, const struct call *call)
{
    struct shim_port_state state = server->port->get(server->context);
    int lines = modem_lines(server), given = call->request.lines;
    switch (call->request.verb) {
    case SHIM_GET_LINES:
        return lines;
    case SHIM_SET_LINES:
        return set_lines(server, given);
    case SHIM_RAISE_LINES:
        return set_lines(server, lines | given);
    case SHIM_DROP_LINES:
        return set_lines(server, lines & ~given);
    case SHIM_AWAIT_CHANGE:
        return (lines ^ call->lines_then) & given ? 0 : NOT_YET;
    case SHIM_COUNT_UNSENT:
        return (int)state.unsent;
    case SHIM_IS_DRAINED:
        return state.is_drained;
    case SHIM_DRAIN:
        return state.is_drained ? 0 : NOT_YET;
    case SHIM_SET_FRAMING:
        server->port->set_framing(server->context, 5 + (given & CSIZE) / CS6, given & PARENB);
        return 0;
    case SHIM_GET_FRAMING:
        return (state.data_bits - 5) * CS6 | (state.parity ? PARENB : 0);
    case SHIM_BREAK:
        server->port->send_break(server->context);
        return 0;
    case SHIM_OPEN_FAILED:
        server->port->open_failed(server->context, call->request.path);
        return 0;
    default:
        return 0;
    }
}

static void close_call(struct shim_server *server, struct call *call)
{
    handle_close(call->watch);
    close(call->socket);
    *call = server->calls[--server->count];
    watch_want_input(server->watch, true);
}

static void accept_calls(struct shim_server *server)
{
    for (size_t room = MAX_CALLS - server->count; room > 0; room--) {
        int connection = accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (connection < 0)
            return;
        uid_t caller = shim_peer_uid(connection);
        if (caller == geteuid() || caller == 0)
            server->calls[server->count++] = (struct call){.socket = connection};
        else
            close(connection);
    }
    watch_want_input(server->watch, server->count < MAX_CALLS);
}

static void receive_calls(struct shim_server *server)
{
    accept_calls(server);
    for (size_t i = server->count; i-- > 0;) {
        struct call *call = &server->calls[i];
        ssize_t size = recv(call->socket, &call->request, sizeof call->request, 0);
        if (size >= (ssize_t)offsetof(struct shim_request, path)) {
            call->request.path[SHIM_PATH_SIZE - 1] = '\0';
            call->received = true;
            call->lines_then = modem_lines(server);
        } else if (size >= 0 || errno != EAGAIN) {
            close_call(server, call);
        }
    }
}

static void answer_calls(struct shim_server *server)
{
    for (size_t i = server->count; i-- > 0;) {
        struct call *call = &server->calls[i];
        int32_t answer = call->received ? execute(server, call) : NOT_YET;
        if (answer != NOT_YET) {
            send(call->socket, &answer, sizeof answer, MSG_NOSIGNAL);
            close_call(server, call);
        } else if (!call->watch) {
            call->watch = watch_open(server->loop, call->socket);
        }
    }
}

/* ---- Opening and closing ---- */

/* Relative to the executable, so that a build directory or an installation can be moved. */
static char *find_shim(void)
{
    static const char *const places[] = {SHIM_IN_BUILD "/" SHIM_NAME,
                                         SHIM_FROM_BINDIR "/" SHIM_NAME};
    char *shim = NULL;
    for (size_t i = 0; i < COUNT(places) && !shim; i++) {
        char *path = process_path_beside(places[i]);
        shim = file_real_path(path ? path : SHIM_BINDIR "/" SHIM_FROM_BINDIR "/" SHIM_NAME);
        free(path);
    }
    return shim;
}

static bool start_listening(struct shim_server *server)
{
    struct stat status;
    struct sockaddr_un address;
    server->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (server->listener < 0 || stat(server->terminal, &status) != 0)
        return false;
    socklen_t size = shim_address(&status, &address);
    return bind(server->listener, (struct sockaddr *)&address, size) == 0 &&
           listen(server->listener, MAX_CALLS) == 0 &&
           (server->watch = watch_open(server->loop, server->listener));
}

static void close_server(struct shim_server *server)
{
    while (server->count > 0)
        close_call(server, &server->calls[0]);
    handle_close(server->watch);
    descriptor_close(server->listener);
    free(server->shim);
    free(server);
}

static struct shim_server *open_server(struct loop *loop, const char *terminal,
                                       const struct shim_port *port, void *context,
                                       struct error *error)
{
    struct shim_server *server = error_if_null(malloc(sizeof *server), error);
    if (!server)
        return NULL;
    *server = (struct shim_server){
        .loop = loop, .terminal = terminal, .shim = find_shim(), .port = port, .context = context};
    if (start_listening(server))
        return server;
    error_set_errno(error, "cannot offer modem lines for %s", terminal);
    close_server(server);
    return NULL;
}

/* ---- Preloading the shim ---- */

static const char *shim_path(const struct shim_server *server)
{
    return server->shim;
}

static bool append_to(const char *variable, const char *item)
{
    const char *before = getenv(variable);
    if (!before || !*before)
        return setenv(variable, item, 1) == 0;

    char *list;
    if (asprintf(&list, "%s:%s", before, item) < 0)
        return false;
    bool done = setenv(variable, list, 1) == 0;
    free(list);
    return done;
}

/* It comes after whatever the user preloads. */
static bool add_to_preloads(const char *shim)
{
    if (!strchr(shim, ' '))
        return append_to("LD_PRELOAD", shim);

    /* LD_PRELOAD is split at spaces, but the search path is not. */
    char dir[PATH_SIZE];
    snprintf(dir, sizeof dir, "%.*s", (int)(path_base_name(shim) - shim - 1), shim);
    return append_to("LD_LIBRARY_PATH", dir) && append_to("LD_PRELOAD", SHIM_NAME);
}

static bool preload(const struct shim_server *server, const char *as, struct error *error)
{
    if (!server->shim && as)
        return error_set(error, "--as needs " SHIM_NAME "; build or install all of vfdemu");
    if (!server->shim)
        log_message(SHIM_NAME
                    " is missing, so the port has no modem lines; build or install all of vfdemu");

    /* A program's own libuv would open files through io_uring, unseen by the shim. */
    return (process_export(SHIM_TERMINAL_VARIABLE, server->terminal) &&
            process_export_path(SHIM_AS_VARIABLE, as) &&
            (!as || process_export("UV_USE_IO_URING", "0")) &&
            (!server->shim || add_to_preloads(server->shim))) ||
           error_set_errno(error, "cannot set the program's environment");
}

const struct shim_server_ops *const shim_support = &(const struct shim_server_ops){
    open_server, close_server, receive_calls, answer_calls, shim_path, preload};
