#include "platform/control_server.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/stream.h"

/* The next request is not looked at until this one's reply has gone, which bounds the memory that
 * a client can take by not reading. */
struct client {
    struct stream *stream;
    bool input_is_over;
    bool skipping;                  /* the rest of a line that was too long */
    struct control_request request; /* the one that awaits its answer, if `waiting` */
    bool waiting;
    size_t input_length;
    char input[CONTROL_LINE_SIZE];
};

struct control_server {
    const char *path;
    struct file_info identity;
    struct loop *loop;
    struct stream *listener;
    control_handler *handler;
    void *context;
    size_t count;
    struct client *clients[CONTROL_MAX_CLIENTS];
};

struct control_server *control_server_open(struct loop *loop, const char *path,
                                           control_handler *handler, void *context,
                                           struct error *error)
{
    struct control_server *server = error_if_null(malloc(sizeof *server), error);
    if (!server)
        return NULL;
    *server =
        (struct control_server){.path = path, .loop = loop, .handler = handler, .context = context};
    if ((server->listener = error_if_null(stream_new(loop, STREAM_LOCAL), error)) &&
        local_socket_bind(stream_uv(server->listener), "--control", path, &server->identity,
                          error)) {
        if (stream_listen(server->listener, SOMAXCONN))
            return server;
        error_set_errno(error, "--control %s: cannot make the socket", path);
    }
    control_server_close(server);
    return NULL;
}

static void close_client(struct control_server *server, size_t index)
{
    struct client *client = server->clients[index];
    server->clients[index] = server->clients[--server->count];
    handle_close(client->stream);
    free(client);
}

void control_server_close(struct control_server *server)
{
    if (!server)
        return;
    if (server->identity.kind != FILE_MISSING &&
        file_info_is_same(server->identity, file_link_info(server->path)))
        file_remove(server->path);
    handle_close(server->listener);
    while (server->count > 0)
        close_client(server, 0);
    free(server);
}

void control_server_watch(const struct control_server *server)
{
    if (server->count < CONTROL_MAX_CLIENTS && stream_has_input(server->listener))
        loop_wake_at(server->loop, 0);
    for (size_t i = 0; i < server->count; i++) {
        const struct client *client = server->clients[i];
        if (client->input_length < CONTROL_LINE_SIZE && stream_has_input(client->stream))
            loop_wake_at(server->loop, 0);
        if (client->waiting)
            loop_wake_at(server->loop, client->request.retry_at);
    }
}

static bool accept_client(struct control_server *server)
{
    struct stream *stream = stream_accept(server->listener);
    struct client *client = stream ? calloc(1, sizeof *client) : NULL;
    if (!client) {
        handle_close(stream);
        return false;
    }
    client->stream = stream;
    server->clients[server->count++] = client;
    return true;
}

void control_server_receive(struct control_server *server)
{
    while (server->count < CONTROL_MAX_CLIENTS && accept_client(server))
        continue;
    for (size_t i = 0; i < server->count; i++) {
        struct client *client = server->clients[i];
        client->input_length += stream_read(client->stream, client->input + client->input_length,
                                            CONTROL_LINE_SIZE - client->input_length);
        client->input_is_over = stream_input_is_over(client->stream);
    }
}

static bool call_handler(struct control_server *server, struct client *client, uint64_t now)
{
    client->request.now = now;
    client->request.retry_at = DURATION_NEVER;
    char *reply = server->handler(server->context, &client->request);
    client->waiting = !reply;
    if (client->waiting)
        return false;
    size_t length = strlen(reply);
    reply[length] = '\n';
    stream_write(client->stream, reply, length + 1);
    free(reply);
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
    if (client->input_is_over && client->input_length == 0 && !stream_is_writing(client->stream))
        return true;
    return client->waiting && peer_has_gone(stream_uv(client->stream));
}

void control_server_answer(struct control_server *server, uint64_t now)
{
    for (size_t i = server->count; i-- > 0;) {
        struct client *client = server->clients[i];
        while (!stream_is_writing(client->stream) && take_line(server, client, now))
            continue;
        if (is_finished(client))
            close_client(server, i);
    }
}
