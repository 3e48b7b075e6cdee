/* The port: the serial connector's seven lines, under the control of a host on the bus (§6.3). */
#include <string.h>

#include "emu/gu7806/internal.h"

enum { ALL_LINES = 0x7F };

/* §6.3.4.2, §6.3.4.3. */
enum {
    OPTION_SPEED = 3,
    OPTION_RISING_EDGE = 1 << 2,
    OPTION_CLOCK_HIGH = 1 << 3,
    OPTION_ODD = 1 << 2,
    OPTION_PARITY = 1 << 3,
    OPTION_HANDSHAKE = 1 << 4,
    OPTION_SELECT = 1 << 5 /* the spare output: TXD, or MISO */
};

/* §6.3.5. */
enum { STATUS_RX_ERR = 1, STATUS_RXC = 2, STATUS_TXC = 4, STATUS_TX_PEND = 8, STATUS_HB_IN = 16 };

static uint8_t lines_if(bool condition, int lines)
{
    return (uint8_t)(condition ? lines : 0);
}

/* The lines that the device drives are left as they are. */
void vfd_gu7806_port_reset(struct gu7806_port *port)
{
    *port = (struct gu7806_port){.options = ALL_LINES,
                                 .driven = port->driven,
                                 .levels = port->levels,
                                 .started = VFD_NEVER,
                                 .rx_started = VFD_NEVER};
}

static uint32_t bit_rate(const struct gu7806_port *port)
{
    static const uint32_t rates[][4] = {[PORT_SYNC] = {4000000, 1000000, 250000, 125000},
                                        [PORT_ASYNC] = {4800, 9600, 19200, 38400}};
    return rates[port->mode][port->options & OPTION_SPEED];
}

static int bits_in_transfer(const struct gu7806_port *port)
{
    return port->mode == PORT_SYNC ? 8 : port->options & OPTION_PARITY ? 11 : 10;
}

static bool is_line_high(const struct gu7806_port *port, int line)
{
    return port->driven & port->levels & line;
}

static bool parity_bit(const struct gu7806_port *port, int byte)
{
    bool parity = port->options & OPTION_ODD;
    for (int bit = 0; bit < 8; bit++)
        parity ^= byte >> bit & 1;
    return parity;
}

/* The bits of an async frame, with the start bit as bit 0. */
static unsigned frame_of(const struct gu7806_port *port, uint8_t byte)
{
    unsigned tail = port->options & OPTION_PARITY ? 2U | parity_bit(port, byte) : 1;
    return tail << 9 | (unsigned)byte << 1;
}

static vfd_time end_of_transfer(const struct gu7806_port *port)
{
    return port->started == VFD_NEVER
               ? VFD_NEVER
               : port->started + half_bits(bit_rate(port), 2 * bits_in_transfer(port));
}

/* The receiver samples the middle of each bit. */
static vfd_time next_sample(const struct gu7806_port *port)
{
    return port->rx_started == VFD_NEVER
               ? VFD_NEVER
               : port->rx_started + half_bits(bit_rate(port), 2 * port->rx_count + 1);
}

/* Call after any change: begins the next byte if it may, and sets the timer. */
static void carry_on(struct gu7806 *self)
{
    struct gu7806_port *port = &self->port;
    bool held = port->options & OPTION_HANDSHAKE && is_line_high(port, VFD_PORT_HB);
    if (port->released && port->started == VFD_NEVER && !held)
        port->started = self->base.now;
    set_timer(&self->base, time_min(end_of_transfer(port), next_sample(port)));
}

static void end_transfer(struct gu7806 *self)
{
    struct gu7806_port *port = &self->port;
    uint8_t byte = port->queue[0];
    memmove(port->queue, port->queue + 1, (size_t)--port->queued);
    port->sent = --port->released == 0;
    port->started = VFD_NEVER;
    if (port->mode == PORT_SYNC) {
        port->data = port->has_answer ? port->answer : is_line_high(port, VFD_PORT_MISO) ? 0xFF : 0;
        port->received = true;
        port->has_answer = false;
    }
    log_byte(&self->port_sent, byte);
    vfd_notify_port(&self->base, byte);
}

static void receive(struct firmware_base *base, uint8_t byte, bool corrupt)
{
    struct gu7806_port *port = &((struct gu7806 *)base)->port;
    if (port->mode != PORT_ASYNC) {
        port->has_answer = true;
        port->answer = byte;
        return;
    }
    port->error |= corrupt || port->received;
    if (!port->received)
        port->data = byte;
    port->received = true;
}

/* A start bit that has ended by its middle was a glitch. */
static void take_sample(struct gu7806 *self)
{
    struct gu7806_port *port = &self->port;
    port->rx_frame |= (unsigned)is_line_high(port, VFD_PORT_RXD) << port->rx_count++;
    uint8_t byte = (uint8_t)(port->rx_frame >> 1);
    bool is_whole = port->rx_count == bits_in_transfer(port);
    if (is_whole)
        receive(&self->base, byte, port->rx_frame != frame_of(port, byte));
    if (is_whole || port->rx_frame & 1)
        port->rx_started = VFD_NEVER;
}

void vfd_gu7806_port_on_timer(struct firmware_base *base)
{
    struct gu7806 *self = (struct gu7806 *)base;
    if (next_sample(&self->port) <= base->now)
        take_sample(self);
    if (end_of_transfer(&self->port) <= base->now)
        end_transfer(self);
    carry_on(self);
}

static void drive(struct firmware_base *base, uint8_t lines, uint8_t levels)
{
    struct gu7806 *self = (struct gu7806 *)base;
    struct gu7806_port *port = &self->port;
    bool falls = is_line_high(port, VFD_PORT_RXD) && lines & ~levels & VFD_PORT_RXD;
    port->driven = lines;
    port->levels = levels;
    if (falls && port->mode == PORT_ASYNC && port->rx_started == VFD_NEVER) {
        port->rx_started = base->now;
        port->rx_frame = 0;
        port->rx_count = 0;
    }
    carry_on(self);
}

static void drive_line(struct firmware_base *base, uint8_t line, bool high)
{
    const struct gu7806_port *port = &((struct gu7806 *)base)->port;
    drive(base, port->driven | line, (uint8_t)(port->levels & ~line) | lines_if(high, line));
}

/* How many half bits of the byte on the wire have been sent; -1 if there is none. */
static int half_bits_sent(const struct gu7806 *self)
{
    const struct gu7806_port *port = &self->port;
    if (port->started == VFD_NEVER)
        return -1;
    int halves = (int)((self->base.now - port->started) * 2 * bit_rate(port) / VFD_SECOND);
    return min(halves, 2 * bits_in_transfer(port) - 1);
}

/* Each bit is steady across the chosen edge, which comes in its middle. */
static uint8_t sync_outputs(const struct gu7806_port *port, int halves)
{
    bool sending = halves >= 0, rising = port->options & OPTION_RISING_EDGE;
    bool clock = sending ? halves % 2 == rising : port->options & OPTION_CLOCK_HIGH;
    return lines_if(clock, VFD_PORT_SCK) |
           lines_if(sending && port->queue[0] >> (7 - halves / 2) & 1, VFD_PORT_MOSI) |
           lines_if(port->options & OPTION_SELECT, VFD_PORT_TXD);
}

static uint8_t async_outputs(const struct gu7806_port *port, int halves)
{
    unsigned frame = frame_of(port, port->queue[0]);
    return lines_if(halves < 0 || frame >> halves / 2 & 1, VFD_PORT_TXD) |
           lines_if(port->received, VFD_PORT_MB) |
           lines_if(port->options & OPTION_SELECT, VFD_PORT_MISO);
}

/* An input follows the device; one that floats reads low, unless its pull-up is on (§6.3.6.1). */
static uint8_t levels(const struct firmware_base *base)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    const struct gu7806_port *port = &self->port;
    int outputs = ALL_LINES & ~port->options, own = port->latch;
    if (port->mode == PORT_SYNC) {
        outputs = VFD_PORT_SCK | VFD_PORT_MOSI | VFD_PORT_TXD | VFD_PORT_MB;
        own = sync_outputs(port, half_bits_sent(self));
    } else if (port->mode == PORT_ASYNC) {
        outputs = VFD_PORT_TXD | VFD_PORT_MB | VFD_PORT_MISO;
        own = async_outputs(port, half_bits_sent(self));
    }
    int from_device = port->driven & ~outputs;
    return (uint8_t)(((own & ~from_device) | (port->levels & from_device)) & ALL_LINES);
}

/* The first time at which half_bits_sent() is greater. */
static vfd_time next_edge(const struct firmware_base *base)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    const struct gu7806_port *port = &self->port;
    int halves = half_bits_sent(self) + 1;
    if (!halves || halves == 2 * bits_in_transfer(port))
        return VFD_NEVER;
    vfd_time per_second = 2 * (vfd_time)bit_rate(port);
    return port->started + ((vfd_time)halves * VFD_SECOND + per_second - 1) / per_second;
}

const struct port_ops vfd_gu7806_port_ops = {drive, drive_line, next_edge, levels, receive};

uint8_t vfd_gu7806_port_peek(const struct gu7806 *self)
{
    const struct gu7806_port *port = &self->port;
    if (self->read_source == READ_PORT_DATA)
        return port->mode == PORT_IO ? levels(&self->base) : port->data;
    return lines_if(port->error, STATUS_RX_ERR) | lines_if(port->received, STATUS_RXC) |
           lines_if(port->sent, STATUS_TXC) | lines_if(port->released, STATUS_TX_PEND) |
           lines_if(levels(&self->base) & VFD_PORT_HB, STATUS_HB_IN);
}

void vfd_gu7806_port_end_read(struct gu7806 *self)
{
    if (self->read_source == READ_PORT_STATUS)
        self->port.sent = false;
    else
        self->port.received = self->port.error = false;
}

void vfd_gu7806_port_configure(struct gu7806 *self)
{
    struct gu7806_port *port = &self->port;
    uint8_t byte = self->parser.operands[0];
    vfd_gu7806_port_reset(port);
    self->base.timer_due = VFD_NEVER;
    port->mode = byte & 0x80 ? PORT_IO : byte & 0x40 ? PORT_ASYNC : PORT_SYNC;
    port->options = byte & ALL_LINES;
    if (port->mode == PORT_ASYNC && (byte & (OPTION_PARITY | OPTION_ODD)) == OPTION_ODD)
        report_command_error(self, "bad-parameter",
                             "port configure: the parity bits are 01, but must be 00 (none), "
                             "10 (even) or 11 (odd); none is used");
}

void vfd_gu7806_port_select_status(struct gu7806 *self)
{
    self->read_source = READ_PORT_STATUS;
}

void vfd_gu7806_port_select_data(struct gu7806 *self)
{
    self->read_source = READ_PORT_DATA;
}

static void enqueue(struct gu7806 *self, uint8_t byte, bool last)
{
    static const char full[] = "the port's 128-byte buffer is full, so bytes are lost; read the "
                               "port's status with F5h until TX PEND is clear";
    struct gu7806_port *port = &self->port;
    if (port->queued < PORT_BUFFER_SIZE)
        port->queue[port->queued++] = byte;
    else
        vfd_diag_mistake(&self->base, "overrun", self->parser.offset, self->parser.offset + 2, "%s",
                         full);
    if (last) {
        port->released = port->queued;
        carry_on(self);
    }
}

/* This and F8h first drop the bytes of an earlier F8h that was cut short. */
void vfd_gu7806_port_out(struct gu7806 *self)
{
    self->port.queued = self->port.released;
    if (self->port.mode == PORT_IO)
        self->port.latch = self->parser.operands[0] & ALL_LINES;
    else
        enqueue(self, self->parser.operands[0], true);
}

void vfd_gu7806_port_begin_buffer(struct gu7806 *self)
{
    int size = self->parser.operands[0];
    bool fits = size >= 1 && size <= PORT_BUFFER_SIZE;
    self->port.queued = self->port.released;
    self->parser.payload_left = fits ? size : 0;
    if (!fits)
        report_command_error(self, "bad-parameter",
                             "port buffer send: the size is %d, but must be 1 to 128, so the "
                             "command ends here, and the rest is read as text",
                             size);
    else if (self->port.mode == PORT_IO)
        report_command_error(self, "bad-parameter",
                             "port buffer send: the port is in I/O mode, so the data is thrown "
                             "away; choose a serial mode with F4h first");
}

void vfd_gu7806_port_buffer_byte(struct gu7806 *self, uint8_t byte)
{
    if (self->port.mode != PORT_IO)
        enqueue(self, byte, !self->parser.payload_left);
}
