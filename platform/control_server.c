#include "platform/control_server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/socket.h"

/* The next request is not looked at until this one's reply has gone, which bounds the memory that
 * a client can take by not reading. */
struct client {
    int socket;
    bool input_is_over;
    bool skipping;                  /* the rest of a line that was too long */
    struct control_request request; /* the one that awaits its answer, if `waiting` */
    bool waiting;
    char *reply;
    size_t reply_length, reply_sent;
    size_t input_length;
    char input[CONTROL_LINE_SIZE];
};

struct control_server {
    const char *path;
    struct stat identity;
    int listener;
    control_handler *handler;
    void *context;
    size_t count;
    struct client *clients[CONTROL_MAX_CLIENTS];
};

struct control_server *control_server_open(const char *path, control_handler *handler,
                                           void *context, struct error *error)
{
    struct control_server *server = error_if_null(malloc(sizeof *server), error);
    if (!server)
        return NULL;
    *server = (struct control_server){.path = path, .handler = handler, .context = context};
    server->listener = socket_listen_unix(path, error);
    if (server->listener < 0) {
        free(server);
        return NULL;
    }
    lstat(path, &server->identity);
    return server;
}

static void close_client(struct control_server *server, size_t index)
{
    struct client *client = server->clients[index];
    server->clients[index] = server->clients[--server->count];
    close(client->socket);
    free(client->reply);
    free(client);
}

void control_server_close(struct control_server *server)
{
    if (!server)
        return;
    struct stat status;
    if (lstat(server->path, &status) == 0 && status.st_dev == server->identity.st_dev &&
        status.st_ino == server->identity.st_ino)
        unlink(server->path);
    close(server->listener);
    while (server->count > 0)
        close_client(server, 0);
    free(server);
}

static bool wants_input(const struct client *client)
{
    return !client->input_is_over && client->input_length < CONTROL_LINE_SIZE;
}

void control_server_watch(const struct control_server *server, struct pollset *pollset)
{
    if (server->count < CONTROL_MAX_CLIENTS)
        pollset_add(pollset, server->listener, POLLIN);
    for (size_t i = 0; i < server->count; i++) {
        const struct client *client = server->clients[i];
        pollset_add(pollset, client->socket,
                    (wants_input(client) ? POLLIN : 0) | (client->reply ? POLLOUT : 0));
        if (client->waiting)
            pollset_until(pollset, client->request.retry_at);
    }
}

static bool accept_client(struct control_server *server)
{
    int connection = socket_accept(server->listener);
    struct client *client = connection >= 0 ? calloc(1, sizeof *client) : NULL;
    if (!client) {
        socket_close(&connection);
        return false;
    }
    client->socket = connection;
    server->clients[server->count++] = client;
    return true;
}

static void receive(struct client *client)
{
    ssize_t count = recv(client->socket, client->input + client->input_length,
                         CONTROL_LINE_SIZE - client->input_length, 0);
    if (count > 0)
        client->input_length += (size_t)count;
    else
        client->input_is_over = count == 0 || errno != EAGAIN;
}

void control_server_receive(struct control_server *server)
{
    while (server->count < CONTROL_MAX_CLIENTS && accept_client(server))
        continue;
    for (size_t i = 0; i < server->count; i++)
        if (wants_input(server->clients[i]))
            receive(server->clients[i]);
}

/* Returns whether no reply is left to send. One that cannot ever be sent is dropped. */
static bool send_reply(struct client *client)
{
    if (!client->reply)
        return true;
    ssize_t sent = send(client->socket, client->reply + client->reply_sent,
                        client->reply_length - client->reply_sent, MSG_NOSIGNAL);
    if (sent >= 0)
        client->reply_sent += (size_t)sent;
    if (sent >= 0 ? client->reply_sent < client->reply_length : errno == EAGAIN)
        return false;
    free(client->reply);
    client->reply = NULL;
    return true;
}

static bool call_handler(struct control_server *server, struct client *client, uint64_t now)
{
    client->request.now = now;
    client->request.retry_at = DURATION_NEVER;
    client->reply = server->handler(server->context, &client->request);
    client->waiting = !client->reply;
    if (client->waiting)
        return false;
    client->reply_sent = 0;
    client->reply_length = strlen(client->reply) + 1;
    client->reply[client->reply_length - 1] = '\n';
    return true;
}

/* Returns false if there is no whole line, or no answer yet. The last line needs no newline. */
static bool take_line(struct control_server *server, struct client *client, uint64_t now)
{
    const char *newline = memchr(client->input, '\n', client->input_length);
    size_t length = newline ? (size_t)(newline - client->input) + 1 : client->input_length;
    bool too_long = !newline && length == CONTROL_LINE_SIZE;
    if (length == 0 || !(newline || too_long || client->input_is_over))
        return false;

    if (!client->waiting)
        client->request = (struct control_request){
            .line = too_long ? NULL : client->input, .length = length, .received = now};
    if (!client->skipping && !call_handler(server, client, now))
        return false;
    client->skipping = too_long;
    client->input_length -= length;
    memmove(client->input, client->input + length, client->input_length);
    return true;
}

static bool is_finished(const struct client *client)
{
    if (client->input_is_over && client->input_length == 0 && !client->reply)
        return true;
    return client->waiting && socket_has_event(client->socket, POLLHUP);
}

void control_server_answer(struct control_server *server, uint64_t now)
{
    for (size_t i = server->count; i-- > 0;) {
        struct client *client = server->clients[i];
        while (send_reply(client) && take_line(server, client, now))
            continue;
        if (is_finished(client))
            close_client(server, i);
    }
}
