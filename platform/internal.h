/* Within platform/: what its files share, and what each system's folder must supply to the portable
 * files, besides the public headers that have no .c file beside them. */
#ifndef PLATFORM_INTERNAL_H
#define PLATFORM_INTERNAL_H

#include <stdio.h>

#include "platform/loop.h"

enum { PATH_SIZE = 4096 };

struct file_info;
struct uv_fs_s;
struct uv_loop_s;
struct uv_stream_s;

/* ---- Shared ---- */

struct uv_loop_s *loop_uv(struct loop *loop);

/* Runs the callbacks that are due, without waiting. So a callback may run after its unit has had
 * its turn, and must call loop_wake_at(loop, 0) if it leaves work. */
void loop_poll(struct loop *loop);

/* For a libuv handle at the start of a block from malloc(), which is freed later. Accepts NULL. */
void handle_close(void *handle);

/* Whether a result from libuv is no error. If it is one, sets errno. */
bool succeeded(int result);

/* Ends a synchronous uv_fs_ call. Returns its result, or -1 with errno set. */
int fs_finish(struct uv_fs_s *request, int result);

/* Unlike fopen(), libuv keeps a file from our children, and takes UTF-8 on Windows. Opening returns
 * -1 with errno set. The stream takes over the file, and is NULL for -1. */
int fs_open(const char *path, int flags);
FILE *fs_stream(int file, const char *mode);

/* ---- From each system ---- */

int errno_from_uv(int code);

/* Gives each closed standard stream a stand-in that fails when it is used. */
void occupy_standard_streams(void);

/* The signals that ask this process to stop, by index, and then 0. */
int stop_signal(size_t index);
void signal_set_blocked(int number, bool blocked);

/* The clock of loop_now(), and a timer that wakes the loop by it. */
struct alarm;
uint64_t alarm_clock_now(void);
struct alarm *alarm_open(struct loop *loop);
void alarm_close(struct alarm *alarm);
void alarm_set(struct alarm *alarm, uint64_t due); /* or DURATION_NEVER */

/* Claims an open file until it is closed, or the process ends. Readers are not kept out. Returns
 * false only if another has claimed it, and not if the file system has no locks. */
bool file_try_lock(int file);

/* A file that has no name until it is linked. Opening returns -1 if the system has none. */
int unnamed_file_open(const char *dir);
bool unnamed_file_link(int file, const char *path);

/* What uv_pipe_connect() is to be given for a path. `option` is the flag to name in an error. */
enum { LOCAL_NAME_SIZE = 256 };
bool local_socket_name(const char *option, const char *path, char name[LOCAL_NAME_SIZE],
                       struct error *error);

/* Binds a uv_pipe_t so that only the owner may connect. Replaces nothing but a socket that nobody
 * is listening on. `made` is the file that is to be removed afterwards, if there is one. */
bool local_socket_bind(struct uv_stream_s *pipe, const char *option, const char *path,
                       struct file_info *made, struct error *error);

/* Whether the other end has stopped sending, even if bytes are unread; and whether it no longer
 * reads either. libuv reports the first only after the last byte, and the second never. */
bool peer_has_finished(const struct uv_stream_s *stream);
bool peer_has_gone(const struct uv_stream_s *stream);

#endif
