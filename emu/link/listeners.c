/* What the link tells listeners: the transfers, the levels of the pins, and reports from outside.
 */
#include "emu/link/internal.h"

static void survey(struct surroundings *around)
{
    around->hears_transfers = around->hears_steps = around->hears_pins = false;
    for (const vfd_listener *each = around->listeners; each; each = each->next) {
        around->hears_transfers |= each->transfer != NULL;
        around->hears_steps |= each->step != NULL;
        around->hears_pins |= each->pins != NULL;
    }
}

static vfd_listener **find(vfd *module, const vfd_listener *listener)
{
    vfd_listener **place = &module->around.listeners;
    while (*place && *place != listener)
        place = &(*place)->next;
    return place;
}

void vfd_add_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **place = find(module, listener);
    if (*place)
        return;
    *place = listener;
    listener->next = NULL;
    survey(&module->around);
    module->link.announced_outputs = outputs_now(module);
}

void vfd_remove_listener(vfd *module, vfd_listener *listener)
{
    vfd_listener **place = find(module, listener);
    if (*place)
        *place = listener->next;
    survey(&module->around);
}

void announce_transfer(const vfd *module, vfd_transfer transfer)
{
    transfer.offset = module->link.received;
    for (const vfd_listener *each = module->around.listeners; each; each = each->next)
        if (each->transfer)
            each->transfer(each->context, &transfer);
}

void announce_pins(vfd *module, bool inputs_changed)
{
    if (!module->around.hears_pins)
        return;
    vfd_pins outputs = outputs_now(module);
    if (!inputs_changed && outputs == module->link.announced_outputs)
        return;
    module->link.announced_outputs = outputs;
    for (const vfd_listener *each = module->around.listeners; each; each = each->next)
        if (each->pins)
            each->pins(each->context, module->board->now, module->link.inputs, outputs);
}

void vfd_report(vfd *module, const char *code, uint64_t offset, const char *message)
{
    board_mistake(module->board, code, offset, offset, message);
}
