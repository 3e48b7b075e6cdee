/* A serial port over telnet (RFC 854 and RFC 2217), with no I/O of its own. */
#ifndef APP_LIVE_RFC2217_H
#define APP_LIVE_RFC2217_H

#include "app/live/serial_port.h"

/* Bytes on their way to a TCP client. */
enum { OUTBOX_CAPACITY = 8192 };

struct outbox {
    size_t count;
    uint8_t bytes[OUTBOX_CAPACITY];
};

struct rfc2217 {
    struct serial_port *port;
    struct outbox *outbox;
    enum { IN_DATA, IN_COMMAND, IN_OPTION, IN_SUBOPTION, IN_SUBOPTION_COMMAND } state;
    uint8_t verb;         /* WILL, WONT, DO or DONT, while its option is awaited */
    uint8_t suboption[8]; /* enough for every suboption that we handle */
    size_t suboption_length;
    uint64_t ours, theirs; /* a bit for each option that is on */
    uint8_t parity, stop_size, flow_control;
    uint8_t modem_mask;
    int reported_lines; /* the modem state that the client knows, or -1 */
    bool suspended;     /* the client wants no data for now */
};

/* Starts the negotiation with a new client. */
void rfc2217_begin(struct rfc2217 *telnet, struct serial_port *port, struct outbox *outbox);

/* Input may be split anywhere. Answers that do not fit in the outbox are dropped whole. */
void rfc2217_receive(struct rfc2217 *telnet, const uint8_t *bytes, size_t count);

/* Puts the module's replies in the outbox, and the modem state if that has changed. */
void rfc2217_flush(struct rfc2217 *telnet);

#endif
