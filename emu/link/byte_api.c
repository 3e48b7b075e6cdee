/* The byte interface: acts as a host that sends back to back at the link's rate. */
#include "emu/link/events.h"

/* This and the next count the time as waited. Each fails if `until` comes first. */
static bool wait_not_busy(vfd *module, vfd_time until)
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

static bool wait_for_room(vfd *module, vfd_time until)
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
    if (!wait_not_busy(module, until))
        return false;
    if (!is_on_bus(module) || module->link.ready_since == VFD_NEVER)
        return true;
    return advance_until(module, module->link.ready_since + config->model.limits.pbusy_wait, until);
}

static bool wait_link_free(vfd *module, vfd_time until)
{
    vfd_time start = time_max(module->link.free_at, module->base->now);
    advance(module, time_min(start, until));
    return start <= until && start < VFD_TIME_LIMIT;
}

static bool wait_to_send(vfd *module, vfd_flow flow, vfd_time until)
{
    if (!wait_link_free(module, until))
        return false;
    if (flow == VFD_FLOW_WAIT)
        return !is_busy(module) || wait_not_busy(module, until);
    const struct link_ops *link = module->env.config.links[is_on_bus(module)];
    return !link->on_buffer_room || wait_for_room(module, until);
}

static void notify_transfer(const vfd *module, struct host_input input, bool rs, vfd_time duration)
{
    if (!module->env.has_transfer_listener)
        return;
    bool lcd_bus = input.parallel && module->firmware->registers;
    vfd_notify_transfer(module, &(vfd_transfer){.action = input.action,
                                                .value = input.value,
                                                .start = module->base->now,
                                                .end = module->base->now + duration,
                                                .rs = lcd_bus && rs,
                                                .nibbles = lcd_bus && module->base->four_bit});
}

static void start_transfer(vfd *module, struct host_input input, bool rs, vfd_time duration)
{
    struct link *link = &module->link;
    if (!accept_byte(module, input.parallel))
        return;
    notify_transfer(module, input, rs, duration);
    link->in_transit = input;
    link->free_at = link->due[EVENT_ARRIVAL] = module->base->now + duration;
}

/* On a bus with an RS line, 0Fh is not transferred: the host lowers RS for the next byte. */
static void send_byte(vfd *module, uint8_t value, vfd_time duration)
{
    struct host_input input = {.value = value, .parallel = is_on_bus(module)};
    const struct register_ops *registers = input.parallel ? module->firmware->registers : NULL;
    enum framing framing = registers ? registers->framing(module->base, value) : FRAMING_DATA;
    if (framing != FRAMING_PREFIX) {
        start_transfer(module, input, framing == FRAMING_DATA, duration);
        return;
    }
    notify_transfer(module, input, false, 0);
    input.offset = module->link.received++;
    module->firmware->execute(module->base, &input);
}

/* This returns as the last byte starts, so that byte cannot take the fast path, which returns only
 * once its bytes have arrived. */
FLATTEN size_t vfd_send(vfd *module, const void *bytes, size_t count, vfd_flow flow, vfd_time until)
{
    size_t sent = 0;
    while (sent < count && wait_to_send(module, flow, until)) {
        const uint8_t *next = (const uint8_t *)bytes + sent;
        size_t ahead = count - sent - 1;
        size_t taken = ahead ? vfd_link_send_fast(module, next, ahead, flow, until) : 0;
        if (!taken)
            send_byte(module, *next, module->env.config.byte_time);
        sent += taken ? taken : 1;
    }
    return sent;
}

static void restart(vfd *module, vfd_action action)
{
    const struct model *model = &module->env.config.model;
    vfd_time end = module->base->now + model->limits.reset_low;
    notify_transfer(module, (struct host_input){.action = (uint8_t)action}, false,
                    model->limits.reset_low);
    if (is_held_in_reset(module))
        vfd_link_reset(module, VFD_NEVER, 0);
    else
        vfd_link_restart(module, end,
                         action == VFD_RESET ? model->handshake.reset_time
                                             : model->handshake.power_on_time);
    module->link.free_at = end;
    vfd_link_notify_pins(module, false);
}

/* The status is taken as the transfer starts. */
static void read_status(vfd *module, vfd_time duration)
{
    const struct register_ops *registers = module->firmware->registers;
    uint8_t status = registers->peek(module->base, false) | (is_busy(module) ? BUSY_FLAG : 0);
    registers->note_status_read(module->base, module->link.received);
    notify_transfer(module,
                    (struct host_input){.action = VFD_STATUS, .value = status, .parallel = true},
                    false, duration);
    registers->reply(module->base, status);
    module->base->has_reply = false;
    module->link.free_at = module->base->now + duration;
}

/* A UART samples the middle of the stop bit, so it keeps up with a host that is half a bit fast. */
static vfd_time transfer_time(const vfd *module, vfd_time wanted)
{
    const struct link_wiring *wiring = &module->env.config.wiring[is_on_bus(module)];
    vfd_time least = wiring->has_fixed_rate ? wiring->byte_time - wiring->byte_time / 20 : 1;
    return wanted >= least && wanted < wiring->byte_time ? wanted : wiring->byte_time;
}

static void report_no_rs(vfd *module)
{
    struct strbuf message = {0};
    vfd_strbuf_add(&message, "a bus write or read with RS is left out: ");
    if (module->firmware->registers)
        vfd_strbuf_add(&message,
                       "it needs the parallel link; on a serial link, send 0F before a command");
    else
        vfd_strbuf_add(&message, "%s has no RS line; the gu128x32f-7806a has",
                       module->env.config.info.name);
    vfd_diag_mistake(module->base, "unsupported-command", module->link.received,
                     module->link.received, "%s", message.text);
}

bool vfd_act(vfd *module, vfd_action action, uint8_t value, vfd_flow flow, vfd_time until)
{
    return vfd_act_within(module, action, value, flow, until, VFD_NEVER);
}

bool vfd_act_within(vfd *module, vfd_action action, uint8_t value, vfd_flow flow, vfd_time until,
                    vfd_time duration)
{
    duration = transfer_time(module, duration);
    if (action >= VFD_RESET ? !wait_link_free(module, until) : !wait_to_send(module, flow, until))
        return false;
    if (action == VFD_BYTE) {
        send_byte(module, value, duration);
    } else if (action == VFD_RESET || action == VFD_POWER_CYCLE) {
        restart(module, action);
    } else if (!is_on_bus(module) || !module->firmware->registers) {
        report_no_rs(module);
    } else if (action == VFD_STATUS) {
        read_status(module, duration);
    } else {
        if (action == VFD_READ)
            value = module->firmware->registers->peek(module->base, true);
        start_transfer(
            module,
            (struct host_input){.action = (uint8_t)action, .value = value, .parallel = true},
            action != VFD_COMMAND, duration);
    }
    return true;
}
