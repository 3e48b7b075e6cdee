/* Bytes from the pins on their way to the receive buffer, and the bytes that it cannot take.
 * events.h has what happens to every byte. */
#include "emu/link/events.h"

void vfd_link_send_reply(vfd *module, bool parallel)
{
    const struct link_ops *link = module->env.config.links[parallel];
    module->base->has_reply = false;
    if (link->send_reply)
        link->send_reply(module, module->base->reply);
}

void vfd_link_offer_room(vfd *module)
{
    const struct link_ops *serial = module->env.config.links[SERIAL_LINK];
    if (serial && serial->on_buffer_room)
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

/* The module that the time of the work in hand is borrowed from, or NULL. */
static const char *lender_of_time(const vfd *module)
{
    if (is_held_in_reset(module))
        return NULL;
    if (module->link.starting)
        return vfd_get_borrowed_from(module, "reset_ns");
    const struct firmware_ops *firmware = module->firmware;
    return firmware->time_key ? vfd_get_borrowed_from(module, firmware->time_key(module->base))
                              : NULL;
}

static void report_overrun(vfd *module, uint64_t offset)
{
    static const char key[] = "overrun";
    struct diag_request request =
        MISTAKE(key, offset, .continues = module->link.losing, .key = key);
    if (vfd_diag_report_unworded(module->base, &request))
        return;
    int room = module->env.config.buffer_size;
    struct strbuf why = busy_reason(module);
    if (room && is_buffer_full(module) && !is_held_in_reset(module))
        vfd_strbuf_add(&why, ", and only %d byte%s can wait", room, plural((uint64_t)room));
    vfd_strbuf_add(&why, "; wait for BUSY before each byte, or pause for that long");
    if (lender_of_time(module))
        vfd_strbuf_add(&why, "; the time is borrowed from %s, so your module may be faster",
                       lender_of_time(module));
    vfd_diag_report(module->base, request, "bytes are lost from here: %s", why.text);
}

static void lose_byte(vfd *module, struct host_input input)
{
    report_overrun(module, input.offset);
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

void vfd_link_lose(vfd *module, struct host_input input)
{
    if (input.action == VFD_READ)
        lose_read(module, input);
    else
        lose_byte(module, input);
    if (input.parallel && module->firmware->registers)
        module->firmware->registers->drop_prefix(module->base);
    vfd_notify_step(module->base, input, single_step(input, VFD_ROLE_LOST, NULL));
}

/* NAGP1250AB §6.10 gives a top rate but does not call it a limit, so this is only a hint. */
void vfd_link_hint_too_fast(vfd *module, bool parallel, vfd_time since)
{
    static const char key[] = "too-fast";
    const struct config *config = &module->env.config;
    struct diag_request request = HINT(key, module->link.received, key);
    if (config->wiring[parallel].has_fixed_rate || vfd_diag_report_unworded(module->base, &request))
        return;
    vfd_diag_report(module->base, request,
                    "a byte came %s after the last; we take it, but the datasheet's top rate is a "
                    "byte each %s, so slow the clock or pause after each byte",
                    vfd_strbuf_time(module->base->now - since).text,
                    vfd_strbuf_time(config->model.limits.byte_period).text);
}

void vfd_link_discard_buffer(vfd *module)
{
    while (module->link.buffered) {
        struct host_input input = *take_oldest(module);
        vfd_notify_step(module->base, input, single_step(input, VFD_ROLE_LOST, NULL));
    }
}

void vfd_link_report_disabled(vfd *module, bool parallel)
{
    const struct link_ops *const *links = module->env.config.links;
    vfd_diag_report(module->base,
                    MISTAKE("link-disabled", module->link.received, .continues = true),
                    "the %s link is ignored, because the first byte came on the %s link; keep the "
                    "unused one still, or reset the module",
                    links[parallel]->name, links[!parallel]->name);
}

/* A host that sets up its pins while it holds /RESET low may pulse a strobe, or async SIN, once. */
static bool is_pin_setup(vfd *module, struct host_input input)
{
    return is_held_in_reset(module) && module->link.bytes_in_reset++ == 0 &&
           (input.parallel || module->env.config.wiring[SERIAL_LINK].has_fixed_rate) &&
           vfd_link_is_stray_value(input.value);
}

void vfd_link_receive_from_pins(vfd *module, struct host_input input, vfd_time start)
{
    if (is_pin_setup(module, input) || !accept_byte(module, input.parallel))
        return;
    if (is_held_in_reset(module))
        vfd_diag_hint(module->base, "not-ready", module->link.received, NULL,
                      "the host is sending while /RESET is low, so the module hears none of it; "
                      "take /RESET high, or leave it unconnected, and wait for BUSY");
    vfd_notify_transfer(module,
                        &(vfd_transfer){.action = input.action,
                                        .value = input.value,
                                        .start = start,
                                        .end = module->base->now,
                                        .rs = input.action == VFD_DATA || input.action == VFD_READ,
                                        .nibbles = input.parallel && module->base->four_bit,
                                        .from_pins = true});
    receive(module, &input);
}
