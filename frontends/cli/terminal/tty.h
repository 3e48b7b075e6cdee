/* The terminal on standard output, borrowed: its bottom rows, and perhaps its keyboard. Whatever
 * else is written to it scrolls above those rows. It is given back even if a signal stops or ends
 * the program. There is only one terminal, so there is no handle. */
#ifndef FRONTENDS_CLI_TERMINAL_TTY_H
#define FRONTENDS_CLI_TERMINAL_TTY_H

#include <stddef.h>

#include "util/error.h"

struct tty_size {
    int columns, rows;
};

/* Zeros if standard output is no terminal. */
struct tty_size tty_size(void);

bool tty_borrow(bool keyboard, struct error *error);
void tty_give_back(void);

/* Sets aside this many rows, blank, at the bottom of a terminal of this size. */
void tty_reserve(int rows, struct tty_size size);

/* Whether the rows must be set aside again, after a resize or a spell in the background. */
bool tty_was_disturbed(void);

/* Descriptors that poll readable for a disturbance and for a key; -1 where there is none. */
void tty_wakers(int wakers[2]);
bool tty_has_keyboard(void);

/* A key as keys.h has them, or 0 if none is waiting. */
int tty_read_key(void);

/* In one piece, so that nothing else gets in between. */
void tty_write(const char *bytes, size_t count);

#endif
