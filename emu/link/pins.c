/* The pin interface: hands each change of the inputs to the receivers that are listening. */
#include "emu/link/internal.h"

static void follow_edges(vfd *module, vfd_pins before)
{
    const struct config *config = &module->env.config;
    vfd_pins changed = before ^ module->link.inputs;
    if (config->serial == VFD_LINK_ASYNC)
        uart_pins_changed(module, before);
    else if (config->serial == VFD_LINK_SYNC)
        sync_pins_changed(module, before);
    if (config->parallel && changed & ~(vfd_pins)(VFD_PIN_SIN | VFD_PIN_SCK))
        bus_pins_changed(module, before);
    if (changed & VFD_PIN_HB)
        transmitter_start(module);
}

void vfd_set_pins(vfd *module, vfd_time at, vfd_pins inputs)
{
    struct link *link = &module->link;
    vfd_advance(module, at);

    bool first_levels = !link->pins_set && module->base->now == 0;
    vfd_pins before = link->inputs;
    link->pins_set = true;
    link->inputs = inputs &= module->env.config.info.inputs;
    if (inputs == before)
        return;

    /* Edges that come together with a reset's start are still in time. */
    if (!first_levels && is_high(before, VFD_PIN_RESET_N)) {
        link->inputs |= VFD_PIN_RESET_N;
        follow_edges(module, before);
        link->inputs = inputs;
    } else if (!first_levels) {
        vfd_link_on_edges_in_reset(module, before ^ inputs);
    }
    if ((before ^ inputs) & VFD_PIN_RESET_N)
        vfd_link_on_reset_pin(module, first_levels);
    vfd_link_notify_pins(module, true);
}

vfd_pins vfd_get_inputs(const vfd *module)
{
    return module->link.inputs;
}

vfd_pins vfd_get_pins(vfd *module, vfd_time at)
{
    vfd_advance(module, at);
    return vfd_link_outputs(module);
}

bool vfd_starts_byte(const vfd *module, vfd_pins inputs)
{
    const struct config *config = &module->env.config;
    inputs &= config->info.inputs;
    if (!is_high(inputs & module->link.inputs, VFD_PIN_RESET_N) ||
        (!module->link.pins_set && module->base->now == 0))
        return false;
    return (config->serial == VFD_LINK_ASYNC && uart_starts_byte(module, inputs)) ||
           (config->serial == VFD_LINK_SYNC && sync_starts_byte(module, inputs)) ||
           (config->parallel && bus_starts_byte(module, inputs));
}

vfd_pins vfd_link_outputs(const vfd *module)
{
    const struct config *config = &module->env.config;
    vfd_pins pins = 0;
    if (busy_line_is_high(module, false))
        pins |= VFD_PIN_SBUSY;
    if (busy_line_is_high(module, true))
        pins |= VFD_PIN_PBUSY;
    if (config->has_rs && transmitter_level(module))
        pins |= VFD_PIN_SOUT;
    if (config->serial == VFD_LINK_ASYNC && config->info.level == VFD_LEVEL_RS232)
        pins ^= VFD_PIN_SBUSY | VFD_PIN_SOUT;
    return (pins & config->info.outputs) | bus_outputs(module);
}

vfd_time vfd_link_next_edge(const vfd *module)
{
    return time_min(next_busy_edge(module),
                    time_min(bus_next_edge(module), transmitter_next_edge(module)));
}

/* A fault in a host's timing shows only with some bit patterns, so its run may have gaps. */
enum { RUN_GAP = 64 };

void vfd_link_report_limit(vfd *module, const struct limit *limit)
{
    struct strbuf message = {0};
    vfd_strbuf_printf(&message, "%s was ", limit->what);
    vfd_strbuf_add_time(&message, module->base->now - limit->since);
    vfd_strbuf_printf(&message, ", but must be at least ");
    vfd_strbuf_add_time(&message, limit->least);
    vfd_strbuf_printf(&message, "; add a delay there");
    vfd_diag_report(module->base,
                    (struct diag_request){"timing-violation", VFD_MISTAKE, limit->offset,
                                          .length = RUN_GAP, .key = limit->what},
                    message.text);
}
