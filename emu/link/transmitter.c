#include "emu/link/transmitter.h"

#include <string.h>

enum { FRAME_BITS = 10 };

static bool is_sending(const vfd *module)
{
    return module->link.due[EVENT_REPLIED] != VFD_NEVER;
}

static vfd_time end_of_bit(const vfd *module, int bit)
{
    return module->link.transmitter.start + half_bits(module->around.setup.info.baud, 2 * bit + 2);
}

static int current_bit(const vfd *module)
{
    int bit = 0;
    while (bit < FRAME_BITS - 1 && end_of_bit(module, bit) <= module->board->now)
        bit++;
    return bit;
}

void transmitter_start(vfd *module)
{
    struct link *link = &module->link;
    if (is_sending(module) || !link->transmitter.count || is_high(link->inputs, VFD_PIN_HB))
        return;
    link->transmitter.start = module->board->now;
    link->due[EVENT_REPLIED] = end_of_bit(module, FRAME_BITS - 1);
}

void transmitter_send(vfd *module, uint8_t byte)
{
    struct transmitter *transmitter = &module->link.transmitter;
    if (module->around.setup.serial == VFD_LINK_SYNC) {
        module->link.sync.reply = byte;
    } else if (transmitter->count < TRANSMITTER_SIZE) {
        transmitter->queue[transmitter->count++] = byte;
        transmitter_start(module);
    }
}

void transmitter_end_frame(vfd *module)
{
    struct transmitter *transmitter = &module->link.transmitter;
    memmove(transmitter->queue, transmitter->queue + 1, (size_t)--transmitter->count);
    module->link.due[EVENT_REPLIED] = VFD_NEVER;
    transmitter_start(module);
}

bool transmitter_level(const vfd *module)
{
    if (module->around.setup.serial == VFD_LINK_SYNC)
        return module->link.sync.reply >> 7;
    int frame = 1 << (FRAME_BITS - 1) | module->link.transmitter.queue[0] << 1;
    return !is_sending(module) || frame >> current_bit(module) & 1;
}

vfd_time transmitter_next_edge(const vfd *module)
{
    return is_sending(module) ? end_of_bit(module, current_bit(module)) : VFD_NEVER;
}
