#include "platform/stream.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

enum { INPUT_SIZE = 4096, CONNECTING = 1 };

struct stream {
    union {
        uv_stream_t uv;
        uv_tcp_t tcp;
        uv_pipe_t pipe;
    };
    struct loop *loop;
    uv_shutdown_t shutdown;
    size_t count; /* of bytes in `input`, or of a listener's waiting connections */
    bool has_ended;
    char input[INPUT_SIZE];
};

struct write {
    uv_write_t request;
    char bytes[];
};

struct stream *stream_new(struct loop *loop, enum stream_kind kind)
{
    struct stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return NULL;
    stream->loop = loop;
    if (kind == STREAM_TCP)
        uv_tcp_init(loop_uv(loop), &stream->tcp);
    else
        uv_pipe_init(loop_uv(loop), &stream->pipe, false);
    return stream;
}

uv_stream_t *stream_uv(struct stream *stream)
{
    return &stream->uv;
}

/* ---- Reading ---- */

static void offer_room(uv_handle_t *handle, size_t suggested, uv_buf_t *room)
{
    struct stream *stream = (struct stream *)handle;
    (void)suggested;
    *room = uv_buf_init(stream->input + stream->count, (unsigned)(INPUT_SIZE - stream->count));
}

static void on_read(uv_stream_t *handle, ssize_t count, const uv_buf_t *room)
{
    struct stream *stream = (struct stream *)handle;
    (void)room;
    stream->count += count > 0 ? (size_t)count : 0;
    stream->has_ended = count < 0;
    if (stream->has_ended || stream->count == INPUT_SIZE)
        uv_read_stop(handle);
    loop_wake_at(stream->loop, 0);
}

size_t stream_read(struct stream *stream, void *bytes, size_t capacity)
{
    if (!stream->has_ended && stream->count < INPUT_SIZE)
        loop_poll(stream->loop);
    size_t count = capacity < stream->count ? capacity : stream->count;
    if (count > 0 && stream->count == INPUT_SIZE && !stream->has_ended)
        uv_read_start(&stream->uv, offer_room, on_read);
    memcpy(bytes, stream->input, count);
    stream->count -= count;
    memmove(stream->input, stream->input + count, stream->count);
    return count;
}

bool stream_has_input(const struct stream *stream)
{
    return stream->count > 0;
}

bool stream_input_is_over(const struct stream *stream)
{
    return stream->has_ended && stream->count == 0;
}

/* ---- Writing ---- */

static void on_written(uv_write_t *request, int status)
{
    (void)status;
    loop_wake_at(((struct stream *)request->handle)->loop, 0);
    free(request);
}

void stream_write(struct stream *stream, const void *bytes, size_t count)
{
    struct write *write = malloc(sizeof *write + count);
    if (!write)
        return;
    uv_buf_t copy = uv_buf_init(memcpy(write->bytes, bytes, count), (unsigned)count);
    if (uv_write(&write->request, &stream->uv, &copy, 1, on_written) != 0)
        free(write);
}

bool stream_is_writing(const struct stream *stream)
{
    return uv_stream_get_write_queue_size(&stream->uv) > 0;
}

/* ---- Connecting ---- */

/* libuv leaves further connections to the system's backlog until this one is accepted. */
static void on_connection(uv_stream_t *handle, int status)
{
    struct stream *listener = (struct stream *)handle;
    listener->count += status == 0;
    loop_wake_at(listener->loop, 0);
}

bool stream_listen(struct stream *listener, int backlog)
{
    return succeeded(uv_listen(&listener->uv, backlog, on_connection));
}

struct stream *stream_accept(struct stream *listener)
{
    if (listener->count == 0)
        loop_poll(listener->loop);
    enum stream_kind kind = listener->uv.type == UV_TCP ? STREAM_TCP : STREAM_LOCAL;
    struct stream *stream = listener->count > 0 ? stream_new(listener->loop, kind) : NULL;
    if (!stream)
        return NULL;
    listener->count--;
    stream->has_ended = uv_accept(&listener->uv, &stream->uv) != 0 ||
                        uv_read_start(&stream->uv, offer_room, on_read) != 0;
    return stream;
}

void stream_refuse(struct stream *stream)
{
    uv_shutdown(&stream->shutdown, &stream->uv, NULL);
    loop_poll(stream->loop);
    handle_close(stream);
}

static void on_connect(uv_connect_t *request, int status)
{
    *(int *)request->data = status;
    loop_wake_at(request->handle->loop->data, 0);
}

bool stream_connect_local(struct stream *stream, const char *name)
{
    int status = CONNECTING;
    uv_connect_t request = {.data = &status};
    uv_pipe_connect(&request, &stream->pipe, name, on_connect);
    while (status == CONNECTING)
        loop_wait(stream->loop, DURATION_NEVER);
    return succeeded(status) && succeeded(uv_read_start(&stream->uv, offer_room, on_read));
}
