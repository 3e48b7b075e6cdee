/* The async receiver. As a UART does, it starts on an edge and samples the middle of each bit. */
#include <string.h>

#include "emu/link/internal.h"

enum { DATA_BITS = 8, STOP_BIT = 9, RUN_GAP = 16 };

static bool is_mark(const vfd *module, vfd_pins pins)
{
    return is_high(pins, VFD_PIN_SIN) == (module->env.config.info.level == VFD_LEVEL_CMOS);
}

static vfd_time middle_of(const vfd *module, int bit)
{
    return module->link.uart.start + half_bits(module->env.config.info.baud, 2 * bit + 1);
}

static bool in_frame(const vfd *module)
{
    return module->link.due[EVENT_RX_END] != VFD_NEVER;
}

/* A start bit that is over by its middle was a glitch. */
static bool was_glitch(const vfd *module, bool mark)
{
    return module->link.uart.samples == 0 && mark && middle_of(module, 0) <= module->base->now;
}

/* Takes the samples that fell due while the line stood at this level. */
static void take_samples(vfd *module, bool mark)
{
    struct uart *uart = &module->link.uart;
    if (was_glitch(module, mark)) {
        module->link.due[EVENT_RX_END] = VFD_NEVER;
        return;
    }
    while (uart->samples <= DATA_BITS && middle_of(module, uart->samples) <= module->base->now) {
        uart->value = (uint8_t)(uart->value >> 1 | mark << 7);
        uart->samples++;
    }
}

bool uart_starts_byte(const vfd *module, vfd_pins inputs)
{
    return is_mark(module, module->link.inputs) && !is_mark(module, inputs) &&
           (!in_frame(module) || was_glitch(module, true));
}

void uart_pins_changed(vfd *module, vfd_pins before)
{
    struct link *link = &module->link;
    if (!((before ^ link->inputs) & VFD_PIN_SIN))
        return;
    struct edge edge = {module->base->now - link->waited, is_high(link->inputs, VFD_PIN_SIN),
                        link->received};
    if (vfd_hint_log_edge(&link->uart.edges, module->base, edge))
        link->sample.closed = true;

    bool was_mark = is_mark(module, before);
    if (in_frame(module))
        take_samples(module, was_mark);
    if (was_mark && !in_frame(module)) {
        link->uart.start = module->base->now;
        link->uart.samples = 0;
        link->due[EVENT_RX_END] = middle_of(module, STOP_BIT);
    }
}

static void report_framing(vfd *module)
{
    static const char key[] = "framing-error";
    const vfd_info *info = &module->env.config.info;
    struct strbuf message = {0};
    vfd_strbuf_printf(
        &message,
        "no stop bit, so %02X is probably garbage; the module expects %u baud, 8N1, idle %s: "
        "check the host's rate, format and polarity",
        module->link.uart.value, info->baud, info->level == VFD_LEVEL_CMOS ? "high" : "low");
    vfd_diag_report(
        module->base,
        (struct diag_request){key, VFD_MISTAKE, module->link.received, RUN_GAP, .key = key},
        message.text);
}

void uart_end_frame(vfd *module)
{
    const struct uart *uart = &module->link.uart;
    bool mark = is_mark(module, module->link.inputs);
    take_samples(module, mark);
    if (!in_frame(module))
        return;
    module->link.due[EVENT_RX_END] = VFD_NEVER;
    if (!mark)
        report_framing(module);
    vfd_link_receive_from_pins(module, (struct input){.value = uart->value}, uart->start);
}

/* ---- The transmitter ---- */

enum { FRAME_BITS = 10 };

static bool is_sending(const vfd *module)
{
    return module->link.due[EVENT_TX_END] != VFD_NEVER;
}

static vfd_time end_of_bit(const vfd *module, int bit)
{
    return module->link.transmitter.start + half_bits(module->env.config.info.baud, 2 * bit + 2);
}

static int current_bit(const vfd *module)
{
    int bit = 0;
    while (bit < FRAME_BITS - 1 && end_of_bit(module, bit) <= module->base->now)
        bit++;
    return bit;
}

void transmitter_start(vfd *module)
{
    struct link *link = &module->link;
    if (is_sending(module) || !link->transmitter.count || is_high(link->inputs, VFD_PIN_HB))
        return;
    link->transmitter.start = module->base->now;
    link->due[EVENT_TX_END] = end_of_bit(module, FRAME_BITS - 1);
}

void transmitter_send(vfd *module, uint8_t byte)
{
    struct transmitter *transmitter = &module->link.transmitter;
    if (module->env.config.serial == VFD_LINK_SYNC) {
        module->link.sync.reply = byte;
    } else if (transmitter->count < TRANSMITTER_SIZE) {
        transmitter->queue[transmitter->count++] = byte;
        transmitter_start(module);
    }
}

void transmitter_end_frame(vfd *module)
{
    struct transmitter *transmitter = &module->link.transmitter;
    memmove(transmitter->queue, transmitter->queue + 1, (size_t)--transmitter->count);
    module->link.due[EVENT_TX_END] = VFD_NEVER;
    transmitter_start(module);
}

bool transmitter_level(const vfd *module)
{
    if (module->env.config.serial == VFD_LINK_SYNC)
        return module->link.sync.reply >> 7;
    int frame = 1 << (FRAME_BITS - 1) | module->link.transmitter.queue[0] << 1;
    return !is_sending(module) || frame >> current_bit(module) & 1;
}

vfd_time transmitter_next_edge(const vfd *module)
{
    return is_sending(module) ? end_of_bit(module, current_bit(module)) : VFD_NEVER;
}
