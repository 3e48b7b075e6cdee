/* Advances time, handling each event as it falls due. */
#include "emu/link/internal.h"

static vfd_time next_event(const vfd *module)
{
    vfd_time next = module->base->timer_due;
    for (enum event event = 0; event < EVENT_COUNT; event++)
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

/* Handles the first event that is due now, if any is. */
static void dispatch_event(vfd *module)
{
    vfd_time *due = module->link.due, now = module->base->now;
    if (due[EVENT_DONE] == now) {
        vfd_link_on_execution_done(module);
    } else if (due[EVENT_ARRIVAL] == now) {
        due[EVENT_ARRIVAL] = VFD_NEVER;
        vfd_link_receive(module, module->link.in_transit);
    } else if (due[EVENT_RX_END] == now) {
        module->env.config.links[SERIAL_LINK]->on_rx_end(module);
    } else if (due[EVENT_RESET] == now) {
        vfd_link_reset(module, VFD_NEVER);
    } else if (due[EVENT_TX_END] == now) {
        module->env.config.links[SERIAL_LINK]->on_tx_end(module);
    } else if (due[EVENT_SILENCE] == now) {
        flush_diagnostics(module, false);
    } else if (module->base->timer_due == now) {
        module->firmware->on_timer(module->base);
    }
}

/* Also stops at every edge of the outputs, and notifies the listeners once for each time. */
static void advance_with_pin_callbacks(vfd *module, vfd_time to)
{
    for (vfd_time next; (next = vfd_next_pin_change(module)) <= to;) {
        module->base->now = next;
        while (next_event(module) == next)
            dispatch_event(module);
        vfd_link_notify_pins(module, false);
    }
}

void vfd_advance(vfd *module, vfd_time to)
{
    struct firmware_base *base = module->base;
    to = time_max(time_min(to, VFD_TIME_LIMIT), base->now);
    if (module->env.has_pin_listener)
        advance_with_pin_callbacks(module, to);
    for (vfd_time next; (next = next_event(module)) <= to;) {
        base->now = next;
        dispatch_event(module);
    }
    base->now = to;
}

vfd_time vfd_now(const vfd *module)
{
    return module->base->now;
}

vfd_time vfd_next_pin_change(const vfd *module)
{
    const struct config *config = &module->env.config;
    vfd_time next = time_min(next_event(module), next_busy_edge(module));
    for (int i = 0; i < LINK_KINDS; i++)
        if (config->links[i] && config->links[i]->next_edge)
            next = time_min(next, config->links[i]->next_edge(module));
    return next;
}

vfd_time vfd_next_change(const vfd *module)
{
    vfd_time next =
        time_min(vfd_next_pin_change(module), module->firmware->next_change(module->base));
    return next <= VFD_TIME_LIMIT ? next : VFD_NEVER;
}

/* Advances to `next`, or to `until` if that is sooner. If both are VFD_NEVER, time stays. */
static bool advance_until(vfd *module, vfd_time next, vfd_time until)
{
    if (time_min(next, until) != VFD_NEVER)
        vfd_advance(module, time_min(next, until));
    return next <= module->base->now;
}

bool vfd_link_wait_not_busy(vfd *module, vfd_time until)
{
    vfd_time began = module->base->now;
    bool in_time = true;
    while (in_time && is_busy(module)) {
        vfd_time next = time_min(module->link.due[EVENT_DONE], module->link.due[EVENT_RESET]);
        if (!busy_condition(module))
            next = time_min(next, next_busy_edge(module));
        in_time = advance_until(module, next, until);
    }
    module->link.waited += module->base->now - began;
    return in_time;
}

bool vfd_link_wait_for_room(vfd *module, vfd_time until)
{
    vfd_time began = module->base->now;
    while (is_buffer_full(module) && advance_until(module, module->link.due[EVENT_DONE], until))
        continue;
    module->link.waited += module->base->now - began;
    return !is_buffer_full(module);
}

bool vfd_await_ready(vfd *module, vfd_time until)
{
    const struct config *config = &module->env.config;
    if (!vfd_link_wait_not_busy(module, until))
        return false;
    if (!is_on_bus(module) || module->link.ready_since == VFD_NEVER)
        return true;
    return advance_until(module, module->link.ready_since + config->model.limits.pbusy_wait, until);
}

bool vfd_finish(vfd *module, vfd_time until)
{
    const vfd_time *due = module->link.due;
    for (;;) {
        vfd_time next = time_min(time_min(due[EVENT_DONE], due[EVENT_ARRIVAL]),
                                 time_min(due[EVENT_RX_END], due[EVENT_RESET]));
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
}
