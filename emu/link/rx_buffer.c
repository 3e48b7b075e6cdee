/* The input buffer, and the firmware's way through it: one byte at a time. */
#include "emu/link/internal.h"

/* After so long without a byte, a hint is unlikely to be disproved by the next one. */
#define SILENCE (2 * VFD_SECOND)

static void work_for(vfd *module, vfd_time duration)
{
    module->link.executing = true;
    module->link.due[EVENT_DONE] = module->board->now + duration;
}

static void go_idle(vfd *module)
{
    struct link *link = &module->link;
    link->executing = link->losing = false;
    link->ready_since = module->board->now;
    link->due[EVENT_DONE] = VFD_NEVER;
    link->due[EVENT_SILENCE] = module->board->now + SILENCE;
}

static void execute(vfd *module, struct input input)
{
    struct board *board = module->board;
    if (!module->link.sample.closed)
        sample_add(&module->link.sample, board, module->firmware, input);
    module->link.due[EVENT_SILENCE] = VFD_NEVER;
    work_for(module, module->firmware->execute(board, input));
    if (board->has_reply) {
        board->has_reply = false;
        if (!input.parallel)
            transmitter_send(module, board->reply);
    }
}

static struct input take_oldest(vfd *module)
{
    module->link.buffered--;
    return module->buffer[module->link.oldest++ & module->buffer_mask];
}

void buffer_carry_on(vfd *module)
{
    vfd_time more = module->firmware->resume(module->board);
    module->link.starting = false;
    if (more)
        work_for(module, more);
    else if (module->link.buffered)
        execute(module, take_oldest(module));
    else
        go_idle(module);
}

static void step_lost(vfd *module, struct input input)
{
    board_step(module->board, input,
               (vfd_step){.command_offset = input.offset, .role = VFD_ROLE_LOST, .last = true});
}

static void say_activity(struct phrase *message, const vfd *module)
{
    if (is_held_in_reset(module)) {
        say(message, "/RESET was low");
        return;
    }
    if (module->link.starting)
        say(message, "the module was starting up, for another ");
    else
        say(message, "\"%s\" kept the module busy for another ", module->board->activity);
    say_time(message, module->link.due[EVENT_DONE] - module->board->now);
}

static void lose_byte(vfd *module, struct input input)
{
    static const char key[] = "overrun";
    int room = module->around.setup.buffer_size;
    struct phrase message = {0};
    say(&message, "bytes are lost from here: ");
    say_activity(&message, module);
    if (room)
        say(&message, ", and only %d byte%s can wait", room, plural((uint64_t)room));
    say(&message, "; wait for BUSY before each byte, or pause for that long");
    board_report(module->board,
                 (struct fault){key, VFD_MISTAKE, input.offset, .continues = module->link.losing,
                                .key = key},
                 message.text);
    module->link.lost++;
    module->link.losing = true;
}

static void lose_read(vfd *module, struct input input)
{
    static const char key[] = "read while busy";
    struct phrase message = {0};
    say(&message, "a data read was missed: ");
    say_activity(&message, module);
    say(&message, "; wait for BUSY before each read");
    board_report(module->board,
                 (struct fault){"timing-violation", VFD_MISTAKE, input.offset, .key = key},
                 message.text);
}

static void lose(vfd *module, struct input input)
{
    if (input.action == VFD_READ)
        lose_read(module, input);
    else
        lose_byte(module, input);
    if (input.parallel && module->around.setup.has_rs)
        module->firmware->drop_prefix(module->board);
    step_lost(module, input);
}

static void hint_at_start_up(vfd *module, struct input input)
{
    static const char key[] = "not-ready";
    struct phrase message = {0};
    say(&message, "a byte came while ");
    say_activity(&message, module);
    say(&message, "; we let it wait, but a real module may lose it, so wait for BUSY first");
    board_hint(module->board, key, input.offset, key, message.text);
}

static void store(vfd *module, struct input input)
{
    struct link *link = &module->link;
    module->buffer[(link->oldest + link->buffered++) & module->buffer_mask] = input;
    if (link->buffered > link->peak_buffered)
        link->peak_buffered = link->buffered;
    if (link->starting)
        hint_at_start_up(module, input);
}

void buffer_receive(vfd *module, struct input input)
{
    struct link *link = &module->link;
    input.offset = link->received;
    link->received += input.action != VFD_READ;
    acknowledge(module, input.parallel);

    bool full = link->executing && link->buffered == (size_t)module->around.setup.buffer_size;
    if (full || is_held_in_reset(module)) {
        lose(module, input);
    } else if (!link->executing) {
        execute(module, input);
        if (link->due[EVENT_DONE] == module->board->now) /* it took no time */
            buffer_carry_on(module);
    } else {
        store(module, input);
    }
}

void buffer_discard(vfd *module)
{
    while (module->link.buffered)
        step_lost(module, take_oldest(module));
}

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
