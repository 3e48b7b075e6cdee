/* The pin interface: hands each change of the inputs to the receivers that are listening. */
#include "emu/link/internal.h"

static void follow_edges(vfd *module, vfd_pins before)
{
    const struct setup *setup = &module->around.setup;
    vfd_pins changed = before ^ module->link.inputs;
    if (setup->serial == VFD_LINK_ASYNC)
        uart_pins_changed(module, before);
    else if (setup->serial == VFD_LINK_SYNC)
        sync_pins_changed(module, before);
    if (setup->parallel && changed & ~(vfd_pins)(VFD_PIN_SIN | VFD_PIN_SCK))
        bus_pins_changed(module, before);
    if (changed & VFD_PIN_HB)
        transmitter_start(module);
}

void vfd_set_pins(vfd *module, vfd_time at, vfd_pins inputs)
{
    struct link *link = &module->link;
    vfd_advance(module, at);

    bool first_levels = !link->pins_set && module->board->now == 0;
    vfd_pins before = link->inputs;
    link->pins_set = true;
    link->inputs = inputs &= module->around.setup.info.inputs;
    if (inputs == before)
        return;

    /* Edges that come together with a reset's start are still in time. */
    if (!first_levels && is_high(before, VFD_PIN_RESET_N)) {
        link->inputs |= VFD_PIN_RESET_N;
        follow_edges(module, before);
        link->inputs = inputs;
    } else if (!first_levels) {
        reset_ignore_edges(module, before ^ inputs);
    }
    if ((before ^ inputs) & VFD_PIN_RESET_N)
        reset_pin_changed(module, first_levels);
    announce_pins(module, true);
}

vfd_pins vfd_get_inputs(const vfd *module)
{
    return module->link.inputs;
}

vfd_pins vfd_get_pins(vfd *module, vfd_time at)
{
    vfd_advance(module, at);
    return outputs_now(module);
}

bool vfd_starts_byte(const vfd *module, vfd_pins inputs)
{
    const struct setup *setup = &module->around.setup;
    inputs &= setup->info.inputs;
    if (!is_high(inputs & module->link.inputs, VFD_PIN_RESET_N) ||
        (!module->link.pins_set && module->board->now == 0))
        return false;
    return (setup->serial == VFD_LINK_ASYNC && uart_starts_byte(module, inputs)) ||
           (setup->serial == VFD_LINK_SYNC && sync_starts_byte(module, inputs)) ||
           (setup->parallel && bus_starts_byte(module, inputs));
}

vfd_pins outputs_now(const vfd *module)
{
    const struct setup *setup = &module->around.setup;
    vfd_pins pins = 0;
    if (busy_line_is_up(module, false))
        pins |= VFD_PIN_SBUSY;
    if (busy_line_is_up(module, true))
        pins |= VFD_PIN_PBUSY;
    if (setup->has_rs && transmitter_level(module))
        pins |= VFD_PIN_SOUT;
    if (setup->serial == VFD_LINK_ASYNC && setup->info.level == VFD_LEVEL_RS232)
        pins ^= VFD_PIN_SBUSY | VFD_PIN_SOUT;
    return (pins & setup->info.outputs) | bus_outputs(module);
}

vfd_time outputs_next_edge(const vfd *module)
{
    return time_min(next_busy_edge(module),
                    time_min(bus_next_edge(module), transmitter_next_edge(module)));
}

/* A fault in a host's timing shows only with some bit patterns, so its run may have gaps. */
enum { RUN_GAP = 64 };

void report_limit(vfd *module, const struct limit *limit)
{
    struct phrase message = {0};
    say(&message, "%s was ", limit->what);
    say_time(&message, module->board->now - limit->since);
    say(&message, ", but must be at least ");
    say_time(&message, limit->least);
    say(&message, "; add a delay there");
    board_report(module->board,
                 (struct fault){"timing-violation", VFD_MISTAKE, limit->offset, .length = RUN_GAP,
                                .key = limit->what},
                 message.text);
}
