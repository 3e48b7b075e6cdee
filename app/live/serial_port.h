/* The host's end of the cable, as a client has set it up: its speed, its framing and its modem
 * lines. Each way into a live module has one. */
#ifndef APP_LIVE_SERIAL_PORT_H
#define APP_LIVE_SERIAL_PORT_H

#include "app/live/tx_queue.h"

/* The host's modem outputs, set when asserted. Its CTS and DSR are tx_queue_is_clear_to_send(). */
enum { SERIAL_DTR = 0x02, SERIAL_RTS = 0x04 };

struct serial_port {
    struct tx_queue *queue;
    enum tx_sender sender;
    int reset_line; /* the output that is wired to /RESET, or 0 */
    int outputs;
    uint32_t baud;
    int data_bits;
    bool parity, translates_newlines;
    bool baud_reported, newlines_reported;
    uint64_t framing_quiet_until; /* the offset before which another framing error is no news */
    size_t mark_length;           /* how much of a mark serial_port_write_marked() has seen */
};

/* As just opened, with the module's settings. */
struct serial_port serial_port_new(struct tx_queue *queue, enum tx_sender sender, int reset_line);

/* Opening a port asserts DTR and RTS. */
void serial_port_open(struct serial_port *port);

/* Dropping the reset line resets the module: a pulse of either polarity does that once, and
 * opening the port never does. */
void serial_port_set_outputs(struct serial_port *port, int outputs);

/* Queues bytes as they are. Settings that would corrupt them on a real cable are reported once. */
void serial_port_write(struct serial_port *port, const uint8_t *bytes, size_t count);

/* The client holds its line low for longer than a frame. */
void serial_port_send_break(struct serial_port *port);

/* A real port has received a frame with no stop bit. Reports the likely cause, once for a run of
 * them. `held_low` says that all its bits were low, which the port may call a break. */
void serial_port_framing_error(struct serial_port *port, bool held_low);

/* Takes a real port's input as POSIX's PARMRK gives it: FFh FFh for FFh, and FFh 00h before a bad
 * frame's byte. It may be split anywhere. */
void serial_port_write_marked(struct serial_port *port, const uint8_t *bytes, size_t count);

#endif
