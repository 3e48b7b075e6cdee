/* The receive buffer, from which the firmware executes one byte at a time. */
#include "emu/link/internal.h"

/* Hints are held back in case later bytes disprove them, but only for this long. */
#define SILENCE_TIME (2 * VFD_SECOND)

static void set_executing(vfd *module, vfd_time duration)
{
    module->link.executing = true;
    module->link.due[EVENT_DONE] = module->base->now + duration;
}

static void go_idle(vfd *module)
{
    struct link *link = &module->link;
    link->executing = link->losing = false;
    link->ready_since = module->base->now;
    link->due[EVENT_DONE] = VFD_NEVER;
    link->due[EVENT_SILENCE] = module->base->now + SILENCE_TIME;
}

static void execute(vfd *module, struct host_input input)
{
    struct firmware_base *base = module->base;
    if (!module->link.sample.closed)
        vfd_hint_sample_byte(&module->link.sample, base, input);
    module->link.due[EVENT_SILENCE] = VFD_NEVER;
    set_executing(module, module->firmware->execute(base, input));
    if (base->has_reply) {
        base->has_reply = false;
        const struct link_ops *link = module->env.config.links[input.parallel];
        if (link->send_reply)
            link->send_reply(module, base->reply);
    }
}

static struct host_input take_oldest(vfd *module)
{
    module->link.buffered--;
    return module->buffer[module->link.oldest++ & module->buffer_mask];
}

void vfd_link_on_execution_done(vfd *module)
{
    vfd_time more = module->firmware->resume ? module->firmware->resume(module->base) : 0;
    module->link.starting = false;
    if (more)
        set_executing(module, more);
    else if (module->link.buffered)
        execute(module, take_oldest(module));
    else
        go_idle(module);

    const struct link_ops *serial = module->env.config.links[SERIAL_LINK];
    if (!more && serial && serial->on_buffer_room)
        serial->on_buffer_room(module);
}

/* Why the module cannot execute a byte now. */
static struct strbuf busy_reason(const vfd *module)
{
    struct strbuf reason = {0};
    struct strbuf left = vfd_strbuf_time(module->link.due[EVENT_DONE] - module->base->now);
    if (is_held_in_reset(module))
        vfd_strbuf_add(&reason, "/RESET was low, and the start-up comes after that");
    else if (module->link.starting)
        vfd_strbuf_add(&reason, "the module was in its start-up, for another %s", left.text);
    else
        vfd_strbuf_add(&reason, "\"%s\" kept the module busy for another %s",
                       module->base->activity, left.text);
    return reason;
}

static void lose_byte(vfd *module, struct host_input input)
{
    static const char key[] = "overrun";
    int room = module->env.config.buffer_size;
    struct strbuf why = busy_reason(module);
    if (room && is_buffer_full(module) && !is_held_in_reset(module))
        vfd_strbuf_add(&why, ", and only %d byte%s can wait", room, plural((uint64_t)room));
    vfd_diag_report(
        module->base, MISTAKE(key, input.offset, .continues = module->link.losing, .key = key),
        "bytes are lost from here: %s; wait for BUSY before each byte, or pause for that long",
        why.text);
    module->link.lost++;
    module->base->provisional_lost += module->base->provisional;
    module->link.losing = true;
}

static void lose_read(vfd *module, struct host_input input)
{
    static const char key[] = "read while busy";
    vfd_diag_report(module->base, MISTAKE("timing-violation", input.offset, .key = key),
                    "a data read was missed: %s; wait for BUSY before each read",
                    busy_reason(module).text);
}

static void lose(vfd *module, struct host_input input)
{
    if (input.action == VFD_READ)
        lose_read(module, input);
    else
        lose_byte(module, input);
    if (input.parallel && module->firmware->registers)
        module->firmware->registers->drop_prefix(module->base);
    vfd_notify_step(module->base, input, single_step(input, VFD_ROLE_LOST, NULL));
}

static void store(vfd *module, struct host_input input)
{
    struct link *link = &module->link;
    module->buffer[(link->oldest + link->buffered++) & module->buffer_mask] = input;
    if (link->buffered > link->peak_buffered)
        link->peak_buffered = link->buffered;
}

/* NAGP1250AB §6.10 gives a top rate but does not call it a limit, so this is only a hint. */
static void check_byte_period(vfd *module, bool parallel)
{
    static const char key[] = "too-fast";
    const struct config *config = &module->env.config;
    vfd_time since = module->link.last_arrival, least = config->model.limits.byte_period;
    module->link.last_arrival = module->base->now;
    if (is_too_soon(module, since, least) && !config->wiring[parallel].has_fixed_rate)
        vfd_diag_hint(
            module->base, key, module->link.received, key,
            "a byte came %s after the last; we take it, but the datasheet's top rate is a "
            "byte each %s, so slow the clock or pause after each byte",
            vfd_strbuf_time(module->base->now - since).text, vfd_strbuf_time(least).text);
}

void vfd_link_receive(vfd *module, struct host_input input)
{
    struct link *link = &module->link;
    check_byte_period(module, input.parallel);
    input.offset = link->received;
    link->received += input.action != VFD_READ;
    acknowledge(module, input.parallel);

    if (link->starting || is_buffer_full(module) || is_held_in_reset(module)) {
        lose(module, input);
    } else if (!link->executing) {
        execute(module, input);
        if (link->due[EVENT_DONE] == module->base->now) /* it took no time */
            vfd_link_on_execution_done(module);
    } else {
        store(module, input);
    }
}

void vfd_link_discard_buffer(vfd *module)
{
    while (module->link.buffered) {
        struct host_input input = take_oldest(module);
        vfd_notify_step(module->base, input, single_step(input, VFD_ROLE_LOST, NULL));
    }
}

bool vfd_link_accept(vfd *module, bool parallel)
{
    if (module->link.disabled[parallel]) {
        const struct link_ops *const *links = module->env.config.links;
        vfd_diag_report(
            module->base, MISTAKE("link-disabled", module->link.received, .continues = true),
            "the %s link is ignored, because the first byte came on the %s link; keep the "
            "unused one still, or reset the module",
            links[parallel]->name, links[!parallel]->name);
        return false;
    }
    module->link.disabled[!parallel] = module->firmware->capabilities.first_byte_selects_link;
    return true;
}

/* A host that sets up its pins while it holds /RESET low may strobe the bus once. */
static bool is_pin_setup(vfd *module, bool parallel)
{
    return is_held_in_reset(module) && module->link.bytes_in_reset++ == 0 && parallel;
}

void vfd_link_receive_from_pins(vfd *module, struct host_input input, vfd_time start)
{
    if (is_pin_setup(module, input.parallel) || !vfd_link_accept(module, input.parallel))
        return;
    if (is_held_in_reset(module))
        vfd_diag_hint(module->base, "not-ready", module->link.received, NULL,
                      "the host is sending while /RESET is low, so the module hears none of it; "
                      "take /RESET high, or leave it unconnected, and wait for BUSY");
    vfd_notify_transfer(module,
                        (vfd_transfer){.action = input.action,
                                       .value = input.value,
                                       .start = start,
                                       .end = module->base->now,
                                       .rs = input.action == VFD_DATA || input.action == VFD_READ,
                                       .nibbles = input.parallel && module->base->four_bit,
                                       .from_pins = true});
    vfd_link_receive(module, input);
}
