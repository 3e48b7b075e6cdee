/* Reserves the bottom rows of the terminal on standard output, and may read its keyboard. Other
 * output scrolls above those rows. The terminal is restored even if a signal stops or ends the
 * program. There is only one terminal, so there is no handle. */
#ifndef FRONTENDS_COMMON_TERMINAL_TTY_H
#define FRONTENDS_COMMON_TERMINAL_TTY_H

#include <stddef.h>

#include "platform/pollset.h"

struct tty_size {
    int columns, rows;
};

/* Zeros if standard output is no terminal. */
struct tty_size tty_size(void);

bool tty_init(bool keyboard, struct error *error);
void tty_restore(void);

/* Reserves this many rows, blank, at the bottom of a terminal of this size. */
void tty_reserve(int rows, struct tty_size size);

/* Whether the rows must be reserved and drawn again, after a resize or a stop. */
bool tty_needs_redraw(void);

/* Adds the descriptors that wake for a key or a redraw. */
void tty_watch(struct pollset *pollset);
bool tty_has_keyboard(void);

/* A key as keys.h has them, or 0 if none is waiting. */
int tty_read_key(void);

/* Unbuffered, so that other output does not split an escape sequence. */
void tty_write(const char *bytes, size_t count);

#endif
