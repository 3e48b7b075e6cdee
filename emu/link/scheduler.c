/* Advances time. events.h has the loop, and the rare events are handled here. */
#include "emu/link/events.h"

/* The soonest of the firmware's timer and the events from `first` on. */
static vfd_time next_event(const vfd *module, enum event first)
{
    vfd_time next = module->base->timer_due;
    for (enum event event = first; event < EVENT_COUNT; event++)
        next = time_min(next, module->link.due[event]);
    return next;
}

static void flush_diagnostics(vfd *module, bool ended)
{
    const struct link_ops *serial = module->env.config.links[SERIAL_LINK];
    module->link.due[EVENT_SILENCE] = VFD_NEVER;
    /* Bytes that were garbled on the wire say nothing of the host's protocol. */
    if (serial && serial->detect_garbling && serial->detect_garbling(module))
        module->link.sample.closed = true;
    vfd_hint_detect_protocol(&module->link.sample, module->base);
    module->firmware->flush_diagnostics(module->base, ended);
    if (ended)
        vfd_diag_confirm(module->base);
    if (ended && serial && serial->on_input_end)
        serial->on_input_end(module);
}

static void dispatch_rare_event(vfd *module)
{
    vfd_time *due = module->link.due, now = module->base->now;
    if (due[EVENT_RX_END] == now)
        module->env.config.links[SERIAL_LINK]->on_rx_end(module);
    else if (due[EVENT_RESET] == now)
        vfd_link_reset(module, VFD_NEVER, 0);
    else if (due[EVENT_TX_END] == now)
        module->env.config.links[SERIAL_LINK]->on_tx_end(module);
    else if (due[EVENT_SILENCE] == now)
        flush_diagnostics(module, false);
    else
        module->firmware->on_timer(module->base);
}

void vfd_link_run_rare_event(vfd *module)
{
    struct firmware_base *base = module->base;
    if (next_event(module, FIRST_RARE_EVENT) == base->no_rare_event_before) {
        base->now = base->no_rare_event_before;
        dispatch_rare_event(module);
    }
    base->no_rare_event_before = next_event(module, FIRST_RARE_EVENT);
}

void vfd_link_run_pin_changes(vfd *module, vfd_time to)
{
    for (vfd_time next; (next = vfd_next_pin_change(module)) <= to;) {
        run_events(module, next);
        vfd_link_notify_pins(module, false);
    }
}

void vfd_advance(vfd *module, vfd_time to)
{
    advance(module, to);
}

vfd_time vfd_now(const vfd *module)
{
    return module->base->now;
}

vfd_time vfd_next_pin_change(const vfd *module)
{
    const struct config *config = &module->env.config;
    vfd_time next = time_min(next_event(module, EVENT_DONE), next_busy_edge(module));
    for (int i = 0; i < LINK_KINDS; i++)
        if (config->links[i] && config->links[i]->next_edge)
            next = time_min(next, config->links[i]->next_edge(module));
    if (has_port(module))
        next = time_min(next, module->firmware->port->next_edge(module->base));
    return next;
}

vfd_time vfd_next_change(const vfd *module)
{
    vfd_time next =
        time_min(vfd_next_pin_change(module), module->firmware->next_change(module->base));
    if (module->link.dark_until > module->base->now)
        next = time_min(next, module->link.dark_until);
    return next <= VFD_TIME_LIMIT ? next : VFD_NEVER;
}

bool vfd_finish(vfd *module, vfd_time until)
{
    const vfd_time *due = module->link.due;
    for (;;) {
        vfd_time next = module->base->timer_due;
        for (enum event event = 0; event < EVENT_SILENCE; event++)
            next = time_min(next, due[event]);
        if (next == VFD_NEVER)
            break;
        if (!advance_until(module, next, until))
            return false;
    }
    flush_diagnostics(module, true);
    return true;
}

void vfd_give_hints(vfd *module)
{
    flush_diagnostics(module, false);
    vfd_diag_confirm(module->base);
}
