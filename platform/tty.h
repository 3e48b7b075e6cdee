/* The terminal on standard output, and its keyboard. It is restored even if a signal stops or ends
 * the program. There is only one terminal, so there is no handle. */
#ifndef PLATFORM_TTY_H
#define PLATFORM_TTY_H

#include <stddef.h>

#include "platform/loop.h"

struct tty_size {
    int columns, rows;
};

/* Zeros if standard output is no terminal. */
struct tty_size tty_size(void);

/* A key, or the need to redraw, wakes the loop. */
bool tty_open(struct loop *loop, bool keyboard, struct error *error);
void tty_close(void);

/* Restores the terminal, and takes it anew. Keys then come at once and with no echo, unless we are
 * in the background. `undo` is the escape sequence to send when it is next restored. */
void tty_take(const char *undo);
bool tty_has_keyboard(void);

/* Whether it must be taken and drawn again, after a resize or a stop. */
bool tty_needs_redraw(void);

/* The next byte from the keyboard, with special keys as a VT100 sends them; or 0. */
int tty_read_byte(void);

/* Unbuffered, so that other output does not split an escape sequence. */
void tty_write(const char *bytes, size_t count);

#endif
