#include "platform/shim_server.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "platform/shim_paths.h"
#include "platform/socket.h"

enum { MAX_CALLS = 32 };

struct call {
    int socket;
    bool received;
    struct shim_request request;
    int lines_then; /* when it was received */
};

struct shim_server {
    int listener;
    size_t count;
    struct call calls[MAX_CALLS];
};

static bool start_listening(struct shim_server *server, const char *terminal)
{
    struct stat status;
    struct sockaddr_un address;
    server->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (server->listener < 0 || stat(terminal, &status) != 0)
        return false;
    socklen_t size = shim_address(&status, &address);
    return bind(server->listener, (struct sockaddr *)&address, size) == 0 &&
           listen(server->listener, MAX_CALLS) == 0;
}

struct shim_server *shim_server_open(const char *terminal, struct error *error)
{
    struct shim_server *server = calloc(1, sizeof *server);
    if (!server || !start_listening(server, terminal)) {
        error_set_errno(error, "cannot offer modem lines for %s", terminal);
        shim_server_close(server);
        return NULL;
    }
    return server;
}

void shim_server_close(struct shim_server *server)
{
    if (!server)
        return;
    for (size_t i = 0; i < server->count; i++)
        close(server->calls[i].socket);
    socket_close(&server->listener);
    free(server);
}

void shim_server_watch(const struct shim_server *server, struct pollset *pollset)
{
    if (server->count < MAX_CALLS)
        pollset_add(pollset, server->listener, POLLIN);
    for (size_t i = 0; i < server->count; i++)
        pollset_add(pollset, server->calls[i].socket, POLLIN);
}

static void close_call(struct shim_server *server, struct call *call)
{
    close(call->socket);
    *call = server->calls[--server->count];
}

static void accept_calls(struct shim_server *server)
{
    for (size_t room = MAX_CALLS - server->count; room > 0; room--) {
        int connection = socket_accept(server->listener);
        if (connection < 0)
            return;
        uid_t caller = shim_peer_uid(connection);
        if (caller == geteuid() || caller == 0)
            server->calls[server->count++] = (struct call){.socket = connection};
        else
            close(connection);
    }
}

static void receive(struct shim_server *server, struct call *call, int lines)
{
    ssize_t size = recv(call->socket, &call->request, sizeof call->request, 0);
    if (size >= (ssize_t)offsetof(struct shim_request, path)) {
        call->request.path[SHIM_PATH_SIZE - 1] = '\0';
        call->received = true;
        call->lines_then = lines;
    } else if (size >= 0 || errno != EAGAIN) {
        close_call(server, call);
    }
}

void shim_server_receive(struct shim_server *server, int lines)
{
    accept_calls(server);
    for (size_t i = server->count; i-- > 0;)
        receive(server, &server->calls[i], lines);
}

void shim_server_answer(struct shim_server *server, shim_handler *handler, void *context)
{
    for (size_t i = server->count; i-- > 0;) {
        struct call *call = &server->calls[i];
        int32_t answer =
            call->received ? handler(context, &call->request, call->lines_then) : SHIM_NOT_YET;
        if (answer != SHIM_NOT_YET) {
            send(call->socket, &answer, sizeof answer, MSG_NOSIGNAL);
            close_call(server, call);
        }
    }
}

/* ---- Preloading the shim ---- */

static char *find_from(const char *dir, const char *relative)
{
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s/" SHIM_NAME, dir, relative);
    return realpath(path, NULL);
}

/* Relative to the executable, so that a build directory or an installation can be moved. */
char *shim_find(void)
{
    char program[PATH_MAX];
    const char *dir = realpath("/proc/self/exe", program) ? dirname(program) : SHIM_BINDIR;
    char *shim = find_from(dir, SHIM_IN_BUILD);
    return shim ? shim : find_from(dir, SHIM_FROM_BINDIR);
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

bool shim_preload(const char *shim)
{
    if (!strchr(shim, ' '))
        return append_to("LD_PRELOAD", shim);

    /* LD_PRELOAD is split at spaces, but the search path is not. */
    char dir[PATH_MAX];
    snprintf(dir, sizeof dir, "%s", shim);
    return append_to("LD_LIBRARY_PATH", dirname(dir)) && append_to("LD_PRELOAD", SHIM_NAME);
}
