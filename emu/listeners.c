/* Adding and removing listeners, and calling them. */
#include "emu/link/internal.h"

static void update_listener_flags(struct env *env)
{
    env->has_transfer_listener = env->has_step_listener = env->has_pin_listener = false;
    env->has_diagnostic_listener = false;
    for (const vfd_listener *each = env->listeners; each; each = each->next) {
        env->has_transfer_listener |= each->transfer != NULL;
        env->has_step_listener |= each->step != NULL;
        env->has_pin_listener |= each->pins != NULL;
        env->has_diagnostic_listener |= each->diagnostic != NULL;
    }
}

/* A listener has one `next`, but may be added to several modules. So a module's list is made of
 * its own copies, and uses the caller's struct only when no slot is free. With NULL, this finds a
 * free slot. */
static struct listener_slot *slot_of(vfd *module, const vfd_listener *listener)
{
    for (size_t i = 0; i < COUNT(module->listener_slots); i++)
        if (module->listener_slots[i].original == listener)
            return &module->listener_slots[i];
    return NULL;
}

/* The pointer that leads to the listener, or else the NULL at the end of the list. */
static vfd_listener **find(vfd *module, const vfd_listener *listener)
{
    const struct listener_slot *slot = slot_of(module, listener);
    vfd_listener **link = &module->env.listeners;
    while (*link && *link != (slot ? &slot->copy : listener))
        link = &(*link)->next;
    return link;
}

void vfd_add_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **end = find(module, listener);
    if (*end)
        return;
    struct listener_slot *slot = slot_of(module, NULL);
    if (slot)
        *slot = (struct listener_slot){listener, *listener};
    *end = slot ? &slot->copy : listener;
    (*end)->next = NULL;
    update_listener_flags(&module->env);
    module->link.notified_outputs = vfd_link_outputs(module);
}

void vfd_remove_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **link = find(module, listener);
    struct listener_slot *slot = slot_of(module, listener);
    if (listener && *link)
        *link = (*link)->next;
    if (slot)
        slot->original = NULL;
    update_listener_flags(&module->env);
}

void vfd_notify_transfer(const vfd *module, vfd_transfer *transfer)
{
    transfer->offset = module->link.received;
    for (const vfd_listener *each = module->env.listeners; each; each = each->next)
        if (each->transfer)
            each->transfer(each->context, transfer);
}

void vfd_link_notify_pins(vfd *module, bool inputs_changed)
{
    if (!module->env.has_pin_listener)
        return;
    vfd_pins outputs = vfd_link_outputs(module);
    if (!inputs_changed && outputs == module->link.notified_outputs)
        return;
    module->link.notified_outputs = outputs;
    for (const vfd_listener *each = module->env.listeners; each; each = each->next)
        if (each->pins)
            each->pins(each->context, module->base->now, module->link.inputs, outputs);
}

void vfd_notify_step(struct firmware_base *base, struct host_input input, vfd_step step)
{
    step.offset = input.offset;
    step.action = input.action;
    step.value = input.value;
    step.time = base->now;
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->step)
            each->step(each->context, &step);
}

void vfd_notify_reply(struct firmware_base *base, uint8_t byte)
{
    base->has_reply = true;
    base->reply = byte;
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->reply)
            each->reply(each->context, byte);
}

void vfd_notify_port(struct firmware_base *base, uint8_t byte)
{
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->port)
            each->port(each->context, byte);
}
