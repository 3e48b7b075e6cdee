#include "emu/link/arrival.h"

#include "emu/link/buffer.h"
#include "emu/link/events.h"

static void report_shut_out(vfd *module, bool parallel)
{
    struct phrase message = {0};
    say(&message,
        "the %s link is ignored, because the first byte came on the %s link; keep the unused "
        "one still, or reset the module",
        parallel ? "parallel" : "sync", parallel ? "sync" : "parallel");
    board_report(
        module->board,
        (struct fault){"link-disabled", VFD_MISTAKE, module->link.received, .continues = true},
        message.text);
}

bool admit(vfd *module, bool parallel)
{
    if (is_shut_out(module, parallel)) {
        report_shut_out(module, parallel);
        return false;
    }
    if (module->around.setup.has_rs && module->around.setup.parallel)
        module->link.chosen = parallel ? VFD_LINK_PARALLEL : VFD_LINK_SYNC;
    return true;
}

/* NAGP1250AB §6.10 gives its top rate, but not as a limit: the ACK pulse is what paces a host. */
static void hint_if_unacknowledged(vfd *module, bool parallel)
{
    if (module->board->now < module->link.busy_lines[parallel].ack_until)
        board_hint(module->board, "too-fast", module->link.received, NULL,
                   "a byte came before the ACK pulse for the last one had ended; we take it, but "
                   "the datasheet's top rate is a byte each 50 us, so pause or wait for the pulse");
}

void arrive_from_pins(vfd *module, struct input input, vfd_time start)
{
    if (!admit(module, input.parallel))
        return;
    hint_if_unacknowledged(module, input.parallel);
    announce_transfer(module,
                      (vfd_transfer){.action = input.action,
                                     .value = input.value,
                                     .start = start,
                                     .end = module->board->now,
                                     .rs = input.action == VFD_DATA || input.action == VFD_READ,
                                     .nibbles = input.parallel && module->board->four_bit,
                                     .from_pins = true});
    buffer_receive(module, input);
}
