#include "examples/simavr/wiring.h"

#include <avr_ioport.h>

vfd_time wiring_time_of_cycle(const avr_t *avr, avr_cycle_count_t cycle)
{
    return cycle / avr->frequency * VFD_SECOND +
           cycle % avr->frequency * VFD_SECOND / avr->frequency;
}

avr_cycle_count_t wiring_first_cycle_at(const avr_t *avr, vfd_time time)
{
    return time / VFD_SECOND * avr->frequency +
           (time % VFD_SECOND * avr->frequency + VFD_SECOND - 1) / VFD_SECOND;
}

static void show_outputs(const struct port *port)
{
    const struct wiring *wiring = port->wiring;
    vfd_pins driven = vfd_get_info(wiring->module)->outputs & ~(vfd_pins)VFD_PIN_DATA;
    if (wiring->outputs & VFD_PIN_DRIVING)
        driven |= VFD_PIN_DATA;

    uint8_t mask = 0, value = 0;
    for (int bit = 0; bit < 8; bit++) {
        if (!(port->pins[bit] & driven))
            continue;
        bool high = port->pins[bit] & wiring->outputs;
        mask |= (uint8_t)(1 << bit);
        value |= (uint8_t)(high << bit);
        avr_raise_irq(port->irqs + IOPORT_IRQ_PIN0 + bit, high);
    }
    /* Otherwise simavr lets the chip's pull-ups override these levels. */
    avr_ioport_external_t external = {.name = port->name & 0x7FU, .mask = mask, .value = value};
    avr_ioctl(wiring->avr, (uint32_t)AVR_IOCTL_IOPORT_SET_EXTERNAL(port->name), &external);
}

static avr_cycle_count_t on_wake(avr_t *avr, avr_cycle_count_t when, void *context);

static void follow_outputs(struct wiring *wiring, vfd_time now)
{
    avr_t *avr = wiring->avr;
    vfd_pins outputs = vfd_get_pins(wiring->module, now);
    if (outputs != wiring->outputs) {
        wiring->outputs = outputs;
        for (int port = 0; port < PORT_COUNT; port++)
            show_outputs(&wiring->ports[port]);
    }
    vfd_time next = vfd_next_pin_change(wiring->module);
    if (next < wiring->wake_time) {
        avr_cycle_count_t cycle = wiring_first_cycle_at(avr, next);
        wiring->wake_time = next;
        avr_cycle_timer_register(avr, cycle > avr->cycle ? cycle - avr->cycle : 1, on_wake, wiring);
    }
}

static avr_cycle_count_t on_wake(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct wiring *wiring = context;
    (void)when;
    wiring->wake_time = VFD_NEVER;
    follow_outputs(wiring, wiring_time_of_cycle(avr, avr->cycle));
    return 0;
}

void wiring_drive(struct wiring *wiring, vfd_pins pins, vfd_pins levels)
{
    vfd_pins changed = (wiring->inputs ^ levels) & pins & vfd_get_info(wiring->module)->inputs;
    if (!changed)
        return;
    vfd_time now = wiring_time_of_cycle(wiring->avr, wiring->avr->cycle);
    wiring->inputs ^= changed;
    vfd_set_pins(wiring->module, now, wiring->inputs);
    follow_outputs(wiring, now);
}

/* A line that is neither driven nor pulled up rests at its idle level. */
static void update_port(struct port *port)
{
    vfd_pins levels = vfd_get_info(port->wiring->module)->idle_inputs;
    for (int bit = 0; bit < 8; bit++) {
        if (port->latch >> bit & 1)
            levels |= port->pins[bit];
        else if (port->directions >> bit & 1)
            levels &= ~port->pins[bit];
    }
    vfd_pins changed = levels ^ port->levels;
    port->levels = levels;
    wiring_drive(port->wiring, changed, levels);
}

static void on_register(avr_irq_t *irq, uint32_t value, void *context)
{
    struct port *port = context;
    if (irq == port->irqs + IOPORT_IRQ_REG_PORT)
        port->latch = (uint8_t)value;
    else
        port->directions = (uint8_t)value;
    update_port(port);
}

void wiring_connect(struct wiring *wiring, const struct wires *wires, avr_t *avr, vfd *module)
{
    vfd_pins idle = vfd_get_info(module)->idle_inputs;
    vfd_set_pins(module, 0, idle);
    *wiring = (struct wiring){.avr = avr, .module = module, .inputs = idle};
    wiring->wake_time = VFD_NEVER;
    for (int index = 0; index < PORT_COUNT; index++) {
        struct port *port = &wiring->ports[index];
        *port = (struct port){.wiring = wiring, .pins = wires->pins[index], .levels = idle};
        port->name = (uint8_t)('B' + index);
        port->irqs = avr_io_getirq(avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(port->name), 0);
        avr_irq_register_notify(port->irqs + IOPORT_IRQ_REG_PORT, on_register, port);
        avr_irq_register_notify(port->irqs + IOPORT_IRQ_DIRECTION_ALL, on_register, port);
        show_outputs(port);
    }
    follow_outputs(wiring, 0);
}
