/* The host's end of the cable, as a client has set it up: its speed, its framing and its modem
 * lines. The pseudo-terminal and RFC 2217 each have one. */
#ifndef APP_LIVE_SERIAL_SETTINGS_H
#define APP_LIVE_SERIAL_SETTINGS_H

#include "app/live/tx_queue.h"

/* Modem lines are TIOCM_ bits, set when asserted. */
struct uart {
    struct tx_queue *queue;
    enum sender sender;
    int reset_line; /* the output that is wired to /RESET, or 0 */
    int outputs;
    uint32_t baud;
    int data_bits;
    bool parity, translates_newlines;
    bool told_of_baud, told_of_newlines;
};

/* As just opened, with the module's settings. */
struct uart uart_new(struct tx_queue *queue, enum sender sender, int reset_line);

/* Opening a port asserts DTR and RTS. */
void uart_open(struct uart *uart);

/* Dropping the reset line resets the module: a pulse of either polarity does that once, and
 * opening the port never does. */
void uart_set_outputs(struct uart *uart, int outputs);

/* The outputs, with DSR and CTS when the module is ready. */
int uart_lines(const struct uart *uart);

/* Queues bytes as they are. Settings that would spoil them on a real cable are reported once. */
void uart_write(struct uart *uart, const uint8_t *bytes, size_t count);

#endif
