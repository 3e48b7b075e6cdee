#include "app/live/rfc2217.h"

#include <string.h>

/* Telnet's commands (RFC 854), and the options that we accept (RFC 856, 858 and 2217). */
enum { SE = 240, BRK = 243, SB = 250, WILL, WONT, DO, DONT, IAC };
enum { BINARY_OPTION = 0, SUPPRESS_GO_AHEAD_OPTION = 3, COM_PORT_OPTION = 44 };

/* RFC 2217, sections 3 and 4. */
enum {
    SIGNATURE,
    SET_BAUDRATE,
    SET_DATASIZE,
    SET_PARITY,
    SET_STOPSIZE,
    SET_CONTROL,
    NOTIFY_LINESTATE,
    NOTIFY_MODEMSTATE,
    FLOWCONTROL_SUSPEND,
    FLOWCONTROL_RESUME,
    SET_LINESTATE_MASK,
    SET_MODEMSTATE_MASK,
    PURGE_DATA
};
enum { FROM_SERVER = 100 }; /* added to a command's code in its answer */
enum { PARITY_NONE = 1, ONE_STOP_BIT = 1 };
enum { ASK_FLOW = 0, NO_FLOW = 1, HARDWARE_FLOW = 3, ASK_BREAK = 4, BREAK_ON, BREAK_OFF };
enum { ASK_DTR = 7, ASK_RTS = 10, ASK_INBOUND_FLOW = 13, NO_INBOUND_FLOW = 14 };
enum { THEN_ON = 1, THEN_OFF = 2 }; /* after ASK_DTR or ASK_RTS */
enum { CTS_AND_DSR = 0x30, CTS_AND_DSR_CHANGED = 0x03 };

enum { LONGEST_MESSAGE = 32 };

static size_t room_in(const struct outbox *outbox)
{
    return OUTBOX_CAPACITY - outbox->count;
}

static void put(struct outbox *outbox, const uint8_t *bytes, size_t count)
{
    memcpy(outbox->bytes + outbox->count, bytes, count);
    outbox->count += count;
}

static void put_escaped(struct outbox *outbox, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put(outbox, (uint8_t[]){bytes[i], IAC}, bytes[i] == IAC ? 2 : 1);
}

static void send_option(struct rfc2217 *telnet, uint8_t verb, uint8_t option)
{
    if (room_in(telnet->outbox) >= LONGEST_MESSAGE)
        put(telnet->outbox, (uint8_t[]){IAC, verb, option}, 3);
}

static void answer(struct rfc2217 *telnet, int command, const uint8_t *value, size_t length)
{
    if (room_in(telnet->outbox) < LONGEST_MESSAGE)
        return;
    put(telnet->outbox, (uint8_t[]){IAC, SB, COM_PORT_OPTION, (uint8_t)(command + FROM_SERVER)}, 4);
    put_escaped(telnet->outbox, value, length);
    put(telnet->outbox, (uint8_t[]){IAC, SE}, 2);
}

/* ---- Options ---- */

/* 0 for an option that we refuse. */
static uint64_t bit_of(uint8_t option)
{
    bool known =
        option == BINARY_OPTION || option == SUPPRESS_GO_AHEAD_OPTION || option == COM_PORT_OPTION;
    return known ? UINT64_C(1) << option : 0;
}

/* Only a change is answered, or the two ends would answer each other for ever. */
static void negotiate(struct rfc2217 *telnet, uint8_t verb, uint8_t option)
{
    bool about_us = verb == DO || verb == DONT, wanted = verb == DO || verb == WILL;
    uint64_t *enabled = about_us ? &telnet->ours : &telnet->theirs;
    uint64_t bit = bit_of(option);
    if (wanted == ((*enabled & bit) != 0))
        return;
    *enabled ^= bit;
    if (*enabled & bit)
        send_option(telnet, about_us ? WILL : DO, option);
    else
        send_option(telnet, about_us ? WONT : DONT, option);
}

void rfc2217_begin(struct rfc2217 *telnet, struct serial_port *port, struct outbox *outbox)
{
    *telnet = (struct rfc2217){.port = port,
                               .outbox = outbox,
                               .parity = PARITY_NONE,
                               .stop_size = ONE_STOP_BIT,
                               .flow_control = NO_FLOW,
                               .modem_mask = 0xFF,
                               .reported_lines = -1};
    negotiate(telnet, DO, BINARY_OPTION);
    negotiate(telnet, WILL, BINARY_OPTION);
}

/* ---- The port's settings. A value of 0 asks for the current one. ---- */

static void set_baud(struct rfc2217 *telnet, const uint8_t value[4])
{
    uint32_t baud = 0;
    for (int i = 0; i < 4; i++)
        baud = baud << 8 | value[i];
    if (baud)
        telnet->port->baud = baud;

    uint8_t current[4];
    for (int i = 0; i < 4; i++)
        current[i] = (uint8_t)(telnet->port->baud >> (24 - 8 * i));
    answer(telnet, SET_BAUDRATE, current, sizeof current);
}

static uint8_t set_line(struct serial_port *port, int line, int ask, int value)
{
    if (value != ask)
        serial_port_set_outputs(port, value == ask + THEN_ON ? port->outputs | line
                                                             : port->outputs & ~line);
    return (uint8_t)(ask + (port->outputs & line ? THEN_ON : THEN_OFF));
}

static uint8_t set_control(struct rfc2217 *telnet, uint8_t value)
{
    if (value >= ASK_DTR && value <= ASK_DTR + THEN_OFF)
        return set_line(telnet->port, SERIAL_DTR, ASK_DTR, value);
    if (value >= ASK_RTS && value <= ASK_RTS + THEN_OFF)
        return set_line(telnet->port, SERIAL_RTS, ASK_RTS, value);
    if (value >= NO_FLOW && value <= HARDWARE_FLOW)
        telnet->flow_control = value;
    if (value == BREAK_ON)
        serial_port_send_break(telnet->port);
    if (value == ASK_FLOW)
        return telnet->flow_control;
    if (value == ASK_BREAK)
        return BREAK_OFF;
    return value == ASK_INBOUND_FLOW ? NO_INBOUND_FLOW : value;
}

/* Returns the value to answer with. */
static uint8_t set_byte(struct rfc2217 *telnet, uint8_t command, uint8_t value)
{
    switch (command) {
    case SET_DATASIZE:
        telnet->port->data_bits = value ? value : telnet->port->data_bits;
        return (uint8_t)telnet->port->data_bits;
    case SET_PARITY:
        telnet->parity = value ? value : telnet->parity;
        telnet->port->parity = telnet->parity != PARITY_NONE;
        return telnet->parity;
    case SET_STOPSIZE:
        telnet->stop_size = value ? value : telnet->stop_size;
        return telnet->stop_size;
    case SET_CONTROL:
        return set_control(telnet, value);
    case SET_MODEMSTATE_MASK:
        telnet->modem_mask = value;
        return value;
    default:
        /* There are no line errors to mask, and a purge must not drop an earlier client's bytes. */
        return value;
    }
}

static void handle_suboption(struct rfc2217 *telnet, uint8_t command, const uint8_t *value,
                             size_t length)
{
    static const uint8_t signature[] = "vfdemu";
    if (command == SIGNATURE && length == 0)
        answer(telnet, SIGNATURE, signature, sizeof signature - 1);
    else if (command == SET_BAUDRATE && length == 4)
        set_baud(telnet, value);
    else if (command == NOTIFY_MODEMSTATE)
        telnet->reported_lines = -1;
    else if (command == FLOWCONTROL_SUSPEND || command == FLOWCONTROL_RESUME)
        telnet->suspended = command == FLOWCONTROL_SUSPEND;
    else if (command >= SET_DATASIZE && command <= PURGE_DATA && length == 1)
        answer(telnet, command, (uint8_t[]){set_byte(telnet, command, *value)}, 1);
}

/* ---- The stream ---- */

static void end_suboption(struct rfc2217 *telnet)
{
    const uint8_t *bytes = telnet->suboption;
    if (telnet->suboption_length >= 2 && bytes[0] == COM_PORT_OPTION)
        handle_suboption(telnet, bytes[1], bytes + 2, telnet->suboption_length - 2);
    telnet->state = IN_DATA;
}

static void take_suboption_byte(struct rfc2217 *telnet, uint8_t byte)
{
    if (telnet->suboption_length < sizeof telnet->suboption)
        telnet->suboption[telnet->suboption_length++] = byte;
    telnet->state = IN_SUBOPTION;
}

static void take_command(struct rfc2217 *telnet, uint8_t byte)
{
    telnet->state = IN_DATA;
    if (byte == IAC) {
        serial_port_write(telnet->port, &byte, 1);
    } else if (byte == BRK) {
        serial_port_send_break(telnet->port);
    } else if (byte == SB) {
        telnet->suboption_length = 0;
        telnet->state = IN_SUBOPTION;
    } else if (byte >= WILL) {
        telnet->verb = byte;
        telnet->state = IN_OPTION;
    }
}

static void take(struct rfc2217 *telnet, uint8_t byte)
{
    switch (telnet->state) {
    case IN_DATA:
        if (byte == IAC)
            telnet->state = IN_COMMAND;
        else
            serial_port_write(telnet->port, &byte, 1);
        break;
    case IN_COMMAND:
        take_command(telnet, byte);
        break;
    case IN_OPTION:
        negotiate(telnet, telnet->verb, byte);
        telnet->state = IN_DATA;
        break;
    case IN_SUBOPTION:
        if (byte == IAC)
            telnet->state = IN_SUBOPTION_COMMAND;
        else
            take_suboption_byte(telnet, byte);
        break;
    case IN_SUBOPTION_COMMAND:
        if (byte == IAC)
            take_suboption_byte(telnet, byte);
        else if (byte == SE)
            end_suboption(telnet);
        else
            take_command(telnet, byte);
        break;
    }
}

void rfc2217_receive(struct rfc2217 *telnet, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        take(telnet, bytes[i]);
}

static void notify_modem_state(struct rfc2217 *telnet)
{
    bool agreed = (telnet->ours | telnet->theirs) & bit_of(COM_PORT_OPTION);
    int lines = tx_queue_is_clear_to_send(telnet->port->queue) ? CTS_AND_DSR : 0;
    if (!agreed || lines == telnet->reported_lines || room_in(telnet->outbox) < LONGEST_MESSAGE)
        return;
    int state = telnet->reported_lines < 0 ? lines : lines | CTS_AND_DSR_CHANGED;
    if (telnet->modem_mask & (CTS_AND_DSR | CTS_AND_DSR_CHANGED))
        answer(telnet, NOTIFY_MODEMSTATE, (uint8_t[]){(uint8_t)(state & telnet->modem_mask)}, 1);
    telnet->reported_lines = lines;
}

void rfc2217_flush(struct rfc2217 *telnet)
{
    notify_modem_state(telnet);
    uint8_t replies[OUTBOX_CAPACITY / 2];
    size_t room = telnet->suspended ? 0 : room_in(telnet->outbox) / 2;
    size_t count = tx_queue_take_replies(telnet->port->queue, telnet->port->sender, replies, room);
    put_escaped(telnet->outbox, replies, count);
}
