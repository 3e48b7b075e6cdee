/* A pseudo-terminal that clients open as a serial port. They may come and go. Nothing blocks. */
#ifndef PLATFORM_PTY_H
#define PLATFORM_PTY_H

#include <stddef.h>

#include "platform/loop.h"

struct pty;

/* It starts raw, at this rate. */
struct pty *pty_open(struct loop *loop, uint32_t baud, struct error *error);
void pty_close(struct pty *pty);
const char *pty_path(const struct pty *pty);

/* Makes `path` a symbolic link to it until it is closed. Replaces nothing but a stale link. */
bool pty_make_symlink(struct pty *pty, const char *path, struct error *error);

void pty_watch(const struct pty *pty, bool wants_input);

/* Afresh is while no other client had it open. */
enum pty_opening { PTY_NOT_OPENED, PTY_OPENED_AGAIN, PTY_OPENED_AFRESH };

/* Call on every turn. Returns whether a client has opened it since the last call. */
enum pty_opening pty_handle_open_close(struct pty *pty);

/* What the client has set. Leaves them as they are if that cannot be read. Linux keeps no other
 * trace of parity or of the number of data bits. */
void pty_get_settings(const struct pty *pty, uint32_t *baud, bool *odd_parity,
                      bool *translates_newlines);

/* Stops or restarts the clients' writes, given how many of their bytes still wait to be sent. */
void pty_throttle(struct pty *pty, size_t unsent);

/* Returns 0 if nothing is waiting. */
size_t pty_read(struct pty *pty, uint8_t *bytes, size_t capacity);

/* As on a real port, bytes are lost if no client has it open, or has left too many unread. */
void pty_write(struct pty *pty, const uint8_t *bytes, size_t count);

#endif
