/* The byte interface: plays a host that sends back to back at the link's rate. */
#include "emu/link/internal.h"

static bool await_turn(vfd *module, vfd_flow flow, vfd_time until)
{
    vfd_time start = time_max(module->link.free_at, module->board->now);
    vfd_advance(module, time_min(start, until));
    if (start > until || start >= VFD_TIME_LIMIT)
        return false;
    return flow == VFD_FLOW_NONE || !is_busy(module) || clock_await_ready(module, until);
}

static void announce(const vfd *module, struct input input, bool rs, vfd_time duration)
{
    if (!module->around.hears_transfers)
        return;
    bool lcd_bus = input.parallel && module->around.setup.has_rs;
    announce_transfer(module, (vfd_transfer){.action = input.action,
                                             .value = input.value,
                                             .start = module->board->now,
                                             .end = module->board->now + duration,
                                             .rs = lcd_bus && rs,
                                             .nibbles = lcd_bus && module->board->four_bit});
}

static void launch(vfd *module, struct input input, bool rs)
{
    struct link *link = &module->link;
    vfd_time duration = module->around.setup.byte_time;
    if (!admit(module, input.parallel))
        return;
    announce(module, input, rs, duration);
    link->in_transit = input;
    link->free_at = link->due[EVENT_ARRIVAL] = module->board->now + duration;
}

/* On a bus with an RS line, 0Fh never crosses: it is the host that lowers RS for the next byte. */
static void send_framed(vfd *module, struct input input)
{
    enum framing framing = module->firmware->framing(module->board, input.value);
    if (framing != FRAMING_PREFIX) {
        launch(module, input, framing == FRAMING_DATA);
        return;
    }
    announce(module, input, false, 0);
    input.offset = module->link.received++;
    module->firmware->execute(module->board, input);
}

static void send_byte(vfd *module, uint8_t value)
{
    struct input input = {.value = value, .parallel = is_on_bus(module)};
    if (input.parallel && module->around.setup.has_rs)
        send_framed(module, input);
    else
        launch(module, input, false);
}

size_t vfd_send(vfd *module, const void *bytes, size_t count, vfd_flow flow, vfd_time until)
{
    struct block block = {bytes, 0, count, flow, time_min(until, VFD_TIME_LIMIT)};
    while (block.sent < count && await_turn(module, flow, until))
        if (!take_short_cut(module, &block))
            send_byte(module, block.bytes[block.sent++]);
    return block.sent;
}

static void pulse_reset(vfd *module)
{
    const struct model *model = &module->around.setup.model;
    vfd_time end = module->board->now + model->limits.reset_low;
    announce(module, (struct input){.action = VFD_RESET}, false, model->limits.reset_low);
    reset_until(module, is_held_in_reset(module) ? VFD_NEVER : end + model->handshake.reset_time);
    module->link.free_at = end;
    announce_pins(module, false);
}

static void report_no_rs(vfd *module)
{
    const struct setup *setup = &module->around.setup;
    struct phrase message = {0};
    say(&message, "a bus write or read with RS is left out: ");
    if (setup->has_rs)
        say(&message, "it needs the parallel link; on a serial link, send 0F before a command");
    else
        say(&message, "%s has no RS line; the gu128x32f-7806a has", setup->info.name);
    board_mistake(module->board, "unsupported-command", module->link.received,
                  module->link.received, message.text);
}

bool vfd_act(vfd *module, vfd_action action, uint8_t value, vfd_flow flow, vfd_time until)
{
    if (!await_turn(module, action == VFD_RESET ? VFD_FLOW_NONE : flow, until))
        return false;
    if (action == VFD_BYTE) {
        send_byte(module, value);
    } else if (action == VFD_RESET) {
        pulse_reset(module);
    } else if (!is_on_bus(module) || !module->around.setup.has_rs) {
        report_no_rs(module);
    } else {
        if (action == VFD_READ)
            value = module->firmware->peek(module->board, true);
        launch(module, (struct input){.action = (uint8_t)action, .value = value, .parallel = true},
               action != VFD_COMMAND);
    }
    return true;
}
