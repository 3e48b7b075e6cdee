/* The firmware's other serial port: standard error and standard input. */
#ifndef FRONTENDS_COMMON_LIVE_CONSOLE_H
#define FRONTENDS_COMMON_LIVE_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is one that shows nothing and reads nothing. */
struct console {
    bool shows, reads;
    bool is_wanted; /* the firmware has looked for input */
    size_t taken, count;
    uint8_t input[4096];

    bool has_written, line_is_open;
    uint8_t previous;
    size_t length;
    char line[256];
};

/* Output is shown a line at a time, with control characters escaped. */
void console_write(struct console *console, uint8_t byte);
void console_monitor(void *console, uint8_t byte); /* the same, for wiring_set_monitor() */

/* How many bytes of input can be read, and the next of them. */
size_t console_waiting(struct console *console);
int console_read(struct console *console);

/* Takes what standard input has, without waiting. Shows an unfinished line, such as a prompt, if
 * nothing has been added to it since the last call. */
void console_serve(struct console *console);

/* Shows the rest, and ends its line. */
void console_end(struct console *console);

#endif
