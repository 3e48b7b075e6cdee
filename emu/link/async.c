/* The async link: 8N1 frames on SIN. As a UART does, the receiver starts on an edge and samples the
 * middle of each bit. Replies go out on SOUT, unless HB holds them back. */
#include <string.h>

#include "emu/link/internal.h"

enum { DATA_BITS = 8, STOP_BIT = 9, FRAME_BITS = 10, TX_QUEUE_SIZE = 32 };
enum { GROUP_GAP = 16 }; /* framing errors within so many bytes are one diagnostic */

struct uart {
    vfd_time start;
    int samples; /* taken so far, including the start bit's */
    uint8_t value;
    struct edge_log edges;

    vfd_time tx_start;
    int tx_count;
    uint8_t tx_queue[TX_QUEUE_SIZE];
};

static struct uart *uart_of(const vfd *module)
{
    return module->link_states[SERIAL_LINK];
}

/* ---- The receiver ---- */

static bool is_mark(const vfd *module, vfd_pins pins)
{
    return is_high(pins, VFD_PIN_SIN) == (module->env.config.info.level == VFD_LEVEL_CMOS);
}

static vfd_time middle_of(const vfd *module, int bit)
{
    return uart_of(module)->start + half_bits(module->env.config.info.baud, 2 * bit + 1);
}

static bool in_frame(const vfd *module)
{
    return module->link.due[EVENT_RX_END] != VFD_NEVER;
}

/* A start bit that ends before its middle is sampled was a glitch. */
static bool was_glitch(const vfd *module, bool mark)
{
    return uart_of(module)->samples == 0 && mark && middle_of(module, 0) <= module->base->now;
}

/* Takes the samples that fell due while the line stood at this level. */
static void take_samples(vfd *module, bool mark)
{
    struct uart *uart = uart_of(module);
    if (was_glitch(module, mark)) {
        module->link.due[EVENT_RX_END] = VFD_NEVER;
        return;
    }
    while (uart->samples <= DATA_BITS && middle_of(module, uart->samples) <= module->base->now) {
        uart->value = (uint8_t)(uart->value >> 1 | mark << 7);
        uart->samples++;
    }
}

static bool starts_byte(const vfd *module, vfd_pins inputs)
{
    return is_mark(module, module->link.inputs) && !is_mark(module, inputs) &&
           (!in_frame(module) || was_glitch(module, true));
}

static void on_sin_edge(vfd *module, vfd_pins before)
{
    struct link *link = &module->link;
    struct edge edge = {module->base->now - link->waited, is_high(link->inputs, VFD_PIN_SIN),
                        link->received};
    if (!is_held_in_reset(module) && vfd_hint_log_edge(&uart_of(module)->edges, module->base, edge))
        link->sample.closed = true;

    bool was_mark = is_mark(module, before);
    if (in_frame(module))
        take_samples(module, was_mark);
    if (was_mark && !in_frame(module)) {
        uart_of(module)->start = module->base->now;
        uart_of(module)->samples = 0;
        schedule(module, EVENT_RX_END, middle_of(module, STOP_BIT));
    }
}

static void report_framing(vfd *module)
{
    static const char key[] = "framing-error";
    const vfd_info *info = &module->env.config.info;
    vfd_diag_report(module->base, MISTAKE(key, module->link.received, GROUP_GAP, .key = key),
                    "no stop bit, so %02X is probably garbage; the module expects %u baud, 8N1, "
                    "idle %s: check the host's rate, format and polarity",
                    uart_of(module)->value, info->baud,
                    info->level == VFD_LEVEL_CMOS ? "high" : "low");
}

static void end_rx_frame(vfd *module)
{
    const struct uart *uart = uart_of(module);
    bool mark = is_mark(module, module->link.inputs);
    take_samples(module, mark);
    if (!in_frame(module))
        return;
    module->link.due[EVENT_RX_END] = VFD_NEVER;
    if (!mark && is_held_in_reset(module)) /* the host is still setting up its pin */
        return;
    if (!mark)
        report_framing(module);
    vfd_link_receive_from_pins(module, (struct host_input){.value = uart->value}, uart->start);
}

/* ---- The transmitter ---- */

static bool is_sending(const vfd *module)
{
    return module->link.due[EVENT_TX_END] != VFD_NEVER;
}

static vfd_time end_of_bit(const vfd *module, int bit)
{
    return uart_of(module)->tx_start + half_bits(module->env.config.info.baud, 2 * bit + 2);
}

static int current_bit(const vfd *module)
{
    int bit = 0;
    while (bit < FRAME_BITS - 1 && end_of_bit(module, bit) <= module->base->now)
        bit++;
    return bit;
}

static void start_tx_frame(vfd *module)
{
    struct link *link = &module->link;
    if (is_sending(module) || !uart_of(module)->tx_count || is_high(link->inputs, VFD_PIN_HB))
        return;
    uart_of(module)->tx_start = module->base->now;
    schedule(module, EVENT_TX_END, end_of_bit(module, FRAME_BITS - 1));
}

static void send_reply(vfd *module, uint8_t byte)
{
    struct uart *uart = uart_of(module);
    if (uart->tx_count == TX_QUEUE_SIZE)
        return;
    uart->tx_queue[uart->tx_count++] = byte;
    start_tx_frame(module);
}

static void end_tx_frame(vfd *module)
{
    struct uart *uart = uart_of(module);
    memmove(uart->tx_queue, uart->tx_queue + 1, (size_t)--uart->tx_count);
    module->link.due[EVENT_TX_END] = VFD_NEVER;
    start_tx_frame(module);
}

static bool tx_level(const vfd *module)
{
    int frame = 1 << STOP_BIT | uart_of(module)->tx_queue[0] << 1;
    return !is_sending(module) || frame >> current_bit(module) & 1;
}

static vfd_time next_edge(const vfd *module)
{
    return is_sending(module) ? end_of_bit(module, current_bit(module)) : VFD_NEVER;
}

/* ---- The link's interface ---- */

static bool is_fitted(const struct links *links)
{
    return links->cmos || links->rs232;
}

static struct link_wiring wiring(const struct config *config)
{
    bool replies = capabilities_of(config)->has_serial_replies;
    return (struct link_wiring){.data = VFD_PIN_SIN,
                                .handshake = replies ? VFD_PIN_HB : 0,
                                .idle_high = config->info.level == VFD_LEVEL_CMOS ? VFD_PIN_SIN : 0,
                                .outputs = VFD_PIN_SBUSY | (replies ? VFD_PIN_SOUT : 0),
                                .byte_time = half_bits(config->info.baud, 2 * FRAME_BITS),
                                .has_fixed_rate = true};
}

static void abort_byte(vfd *module)
{
    module->link.due[EVENT_RX_END] = VFD_NEVER;
}

static void on_reset(vfd *module)
{
    uart_of(module)->edges.count = uart_of(module)->tx_count = 0;
}

static void on_pins(vfd *module, vfd_pins before)
{
    vfd_pins changed = before ^ module->link.inputs;
    if (changed & VFD_PIN_SIN)
        on_sin_edge(module, before);
    if (changed & VFD_PIN_HB)
        start_tx_frame(module);
}

/* At RS-232 level both outputs are inverted. */
static vfd_pins outputs(const vfd *module)
{
    vfd_pins pins = (busy_line_is_high(module, SERIAL_LINK) ? VFD_PIN_SBUSY : 0) |
                    (tx_level(module) ? VFD_PIN_SOUT : 0);
    return module->env.config.info.level == VFD_LEVEL_RS232 ? pins ^ (VFD_PIN_SBUSY | VFD_PIN_SOUT)
                                                            : pins;
}

static bool detect_garbling(vfd *module)
{
    return vfd_hint_detect_baud(&uart_of(module)->edges, module->base);
}

const struct link_ops vfd_async_link = {
    .name = "async",
    .state_size = sizeof(struct uart),
    .is_fitted = is_fitted,
    .wiring = wiring,
    .abort_byte = abort_byte,
    .starts_byte = starts_byte,
    .on_pins = on_pins,
    .outputs = outputs,
    .next_edge = next_edge,
    .on_reset = on_reset,
    .on_rx_end = end_rx_frame,
    .on_tx_end = end_tx_frame,
    .send_reply = send_reply,
    .detect_garbling = detect_garbling,
};
