/* Within platform/: libuv's TCP and local sockets, read when the owner asks and not when libuv
 * calls. A stream holds a few bytes, and then holds back its sender. Nothing blocks. */
#ifndef PLATFORM_STREAM_H
#define PLATFORM_STREAM_H

#include "platform/internal.h"

enum stream_kind { STREAM_TCP, STREAM_LOCAL };

/* Yet to be bound or connected; or NULL. handle_close() ends it. */
struct stream *stream_new(struct loop *loop, enum stream_kind kind);
struct uv_stream_s *stream_uv(struct stream *stream);

/* Both set errno if they fail. Connecting waits for the outcome. */
bool stream_listen(struct stream *listener, int backlog);
bool stream_connect_local(struct stream *stream, const char *name);

/* A waiting connection, or NULL. */
struct stream *stream_accept(struct stream *listener);

/* Closes it so that the other end reads an end of file, and not a reset. */
void stream_refuse(struct stream *stream);

/* Takes all that has been sent until now, if it fits. Returns 0 if nothing is waiting. */
size_t stream_read(struct stream *stream, void *bytes, size_t capacity);

/* Whether bytes or a connection are waiting, which will not wake the loop again. */
bool stream_has_input(const struct stream *stream);

/* The last byte has been read. The other end may still be reading. */
bool stream_input_is_over(const struct stream *stream);

/* Queues a copy, which is dropped if the other end has gone. */
void stream_write(struct stream *stream, const void *bytes, size_t count);
bool stream_is_writing(const struct stream *stream);

#endif
