#include "app/live/serial_port.h"

#include <inttypes.h>
#include <stdio.h>

enum { OUTPUTS = SERIAL_DTR | SERIAL_RTS, BAUD_OF_OTHER_LINKS = 38400 };

/* Framing errors with fewer good bytes than this between them are one run. */
enum { FRAMING_RUN_GAP = 256 };

static const vfd_info *info_of(const struct serial_port *port)
{
    return vfd_get_info(tx_queue_module(port->queue));
}

struct serial_port serial_port_new(struct tx_queue *queue, enum tx_sender sender, int reset_line)
{
    struct serial_port port = {
        .queue = queue, .sender = sender, .reset_line = reset_line, .data_bits = 8};
    const vfd_info *info = info_of(&port);
    port.baud = info->link == VFD_LINK_ASYNC ? info->baud : BAUD_OF_OTHER_LINKS;
    serial_port_open(&port);
    return port;
}

void serial_port_open(struct serial_port *port)
{
    port->outputs = OUTPUTS;
}

void serial_port_set_outputs(struct serial_port *port, int outputs)
{
    if (port->outputs & ~outputs & port->reset_line)
        tx_queue_add_reset(port->queue, port->sender);
    port->outputs = outputs & OUTPUTS;
}

static void report(const struct serial_port *port, const char *code, const char *message)
{
    vfd_report(tx_queue_module(port->queue), code, tx_queue_next_offset(port->queue), message);
}

static void check_baud(struct serial_port *port)
{
    const vfd_info *info = info_of(port);
    bool framing_fits = port->data_bits == 8 && !port->parity;
    if (info->link != VFD_LINK_ASYNC || (port->baud == info->baud && framing_fits))
        return;

    char message[VFD_MESSAGE_SIZE];
    if (framing_fits)
        snprintf(message, sizeof message,
                 "the port is set to %" PRIu32 " baud and the module to %" PRIu32
                 ", so a real module would read garbage; open the port at %" PRIu32
                 " baud, or move the module's jumpers with --baud",
                 port->baud, info->baud, info->baud);
    else
        snprintf(message, sizeof message,
                 "the port is set to %" PRIu32
                 " baud, %d data bits and %s parity, so a real module "
                 "would read garbage; open the port at %" PRIu32 " baud, 8N1",
                 port->baud, port->data_bits, port->parity ? "a bit of" : "no", info->baud);
    report(port, "baud-mismatch", message);
    port->baud_reported = true;
}

void serial_port_write(struct serial_port *port, const uint8_t *bytes, size_t count)
{
    if (!port->baud_reported)
        check_baud(port);
    if (port->translates_newlines && !port->newlines_reported)
        report(port, "newline-translation",
               "the port translates newlines, which changes 0Ah or 0Dh inside commands and images "
               "too; make it raw with cfmakeraw() or `stty -opost`");
    port->newlines_reported |= port->translates_newlines;
    tx_queue_add(port->queue, port->sender, bytes, count);
}

/* ---- Bad frames ---- */

static void report_framing(struct serial_port *port, const char *message)
{
    uint64_t offset = tx_queue_next_offset(port->queue);
    if (offset >= port->framing_quiet_until)
        report(port, "framing-error", message);
    port->framing_quiet_until = offset + FRAMING_RUN_GAP;
}

void serial_port_send_break(struct serial_port *port)
{
    if (info_of(port)->link == VFD_LINK_ASYNC)
        report_framing(port, "the host sent a break, which a real module would read as a frame "
                             "with no stop bit; it resets nothing, so leave it out");
}

void serial_port_framing_error(struct serial_port *port, bool held_low)
{
    char message[VFD_MESSAGE_SIZE];
    snprintf(message, sizeof message,
             "%s; send at %" PRIu32 " baud, 8N1, or give the board's rate with --baud",
             held_low ? "the line stayed low for a whole frame: the board's baud rate is probably "
                        "lower than the module's, unless it was being reset or the line is inverted"
                      : "a frame had no stop bit: the board probably sends at another baud rate or "
                        "with parity, or shares no ground with the adapter",
             port->baud);
    report_framing(port, message);
}

void serial_port_write_marked(struct serial_port *port, const uint8_t *bytes, size_t count)
{
    static const uint8_t mark[] = {0xFF, 0x00};
    for (size_t i = 0; i < count; i++) {
        if (port->mark_length < sizeof mark && bytes[i] == mark[port->mark_length]) {
            port->mark_length++;
            continue;
        }
        if (port->mark_length == sizeof mark)
            serial_port_framing_error(port, bytes[i] == 0);
        else
            serial_port_write(port, &bytes[i], 1);
        port->mark_length = 0;
    }
}
