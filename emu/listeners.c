/* Adding and removing listeners, and calling them. */
#include "emu/link/internal.h"

static void update_listener_flags(struct env *env)
{
    env->has_transfer_listener = env->has_step_listener = env->has_pin_listener = false;
    for (const vfd_listener *each = env->listeners; each; each = each->next) {
        env->has_transfer_listener |= each->transfer != NULL;
        env->has_step_listener |= each->step != NULL;
        env->has_pin_listener |= each->pins != NULL;
    }
}

static vfd_listener **find(vfd *module, const vfd_listener *listener)
{
    vfd_listener **index = &module->env.listeners;
    while (*index && *index != listener)
        index = &(*index)->next;
    return index;
}

void vfd_add_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **index = find(module, listener);
    if (*index)
        return;
    *index = listener;
    listener->next = NULL;
    update_listener_flags(&module->env);
    module->link.notified_outputs = vfd_link_outputs(module);
}

void vfd_remove_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **index = find(module, listener);
    if (*index)
        *index = listener->next;
    update_listener_flags(&module->env);
}

void vfd_notify_transfer(const vfd *module, vfd_transfer transfer)
{
    transfer.offset = module->link.received;
    for (const vfd_listener *each = module->env.listeners; each; each = each->next)
        if (each->transfer)
            each->transfer(each->context, &transfer);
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

void vfd_notify_step(struct firmware_base *base, struct input input, vfd_step step)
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
