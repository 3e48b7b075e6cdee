#include "platform/control_client.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/stream.h"
#include "util/writer.h"

enum { CONNECT_TRIES = 100, CONNECT_PAUSE_MS = 20 };

struct control_client {
    struct loop *loop;
    struct stream *stream;
    uint64_t patience;
};

static bool connect_with_retry(struct control_client *client, const char *path, struct error *error)
{
    char name[LOCAL_NAME_SIZE];
    if (!local_socket_name("--control", path, name, error))
        return false;
    for (int tries = 0; tries < CONNECT_TRIES; tries++) {
        handle_close(client->stream);
        client->stream = stream_new(client->loop, STREAM_LOCAL);
        if (client->stream && stream_connect_local(client->stream, name))
            return true;
        if (errno != ENOENT && errno != ECONNREFUSED && errno != EAGAIN)
            return error_set_errno(error, "cannot connect to %s", path);
        uv_sleep(CONNECT_PAUSE_MS);
    }
    return error_set(error,
                     "no emulator is listening at %s; start one with `vfdemu run --control %s`",
                     path, path);
}

struct control_client *control_client_open(const char *path, uint64_t patience, struct error *error)
{
    struct control_client *client = error_if_null(calloc(1, sizeof *client), error);
    if (!client)
        return NULL;
    client->patience = patience;
    if ((client->loop = loop_open(error)) && connect_with_retry(client, path, error))
        return client;
    control_client_close(client);
    return NULL;
}

void control_client_close(struct control_client *client)
{
    handle_close(client->stream);
    loop_close(client->loop);
    free(client);
}

/* Returns 0 at the end of the input, or of our patience. */
static size_t receive(struct control_client *client, char *bytes, size_t capacity)
{
    loop_set_now(client->loop, 0);
    size_t count;
    while (!(count = stream_read(client->stream, bytes, capacity)) &&
           !stream_input_is_over(client->stream) && loop_now(client->loop) < client->patience) {
        loop_wake_at(client->loop, client->patience);
        loop_wait(client->loop, DURATION_NEVER);
    }
    return count;
}

char *control_client_ask(struct control_client *client, const char *request)
{
    stream_write(client->stream, request, strlen(request));
    stream_write(client->stream, "\n", 1);
    struct writer reply = {0};
    char bytes[BUFSIZ];
    size_t count;
    do {
        count = receive(client, bytes, sizeof bytes);
        writer_put(&reply, bytes, count);
    } while (count > 0 && !memchr(bytes, '\n', count));
    return writer_take(&reply, NULL);
}

void control_client_await_end(struct control_client *client)
{
    receive(client, &(char){0}, 1);
}
