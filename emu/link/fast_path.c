/* Sends many bytes without an event for each, when nobody is listening for them. A short cut leaves
 * exactly the state that the events would have left; the property tests hold it to that. */
#include "emu/link/internal.h"

static vfd_time ack_delay(const vfd *module)
{
    const struct handshake *handshake = &module->around.setup.model.handshake;
    return is_on_bus(module) ? handshake->pbusy_delay : handshake->sbusy_delay;
}

/* Nothing is going on but this host's bytes, and each ACK pulse falls within the next byte. */
static bool is_undisturbed(const vfd *module)
{
    const struct surroundings *around = &module->around;
    const struct link *link = &module->link;
    vfd_time ack_width = around->setup.model.handshake.ack_width;
    return module->firmware->run && link->sample.closed && !link->pins_set && !link->starting &&
           !link->losing && !around->hears_transfers && !around->hears_steps &&
           !around->hears_pins && ack_delay(module) + ack_width <= around->setup.byte_time &&
           (ack_delay(module) || !ack_width);
}

/* ---- The firmware keeps up: all the times of a run follow from one period ---- */

/* From one byte to the next, when each takes `work`; 0 if the rhythm would not be steady. */
static vfd_time steady_period(const vfd *module, vfd_flow flow, vfd_time work)
{
    const struct handshake *handshake = &module->around.setup.model.handshake;
    vfd_time wire = module->around.setup.byte_time;
    if (flow == VFD_FLOW_WAIT && !handshake->busy_margin)
        return handshake->ack_width ? 0 : wire + work;
    return work <= wire ? wire : 0;
}

/* Leaves the module as the run's last byte arrives. */
static bool send_steadily(vfd *module, struct block *block)
{
    struct link *link = &module->link;
    struct board *board = module->board;
    const uint8_t *bytes = block->bytes + block->sent;
    vfd_time wire = module->around.setup.byte_time, first = board->now + wire;
    if ((link->executing && link->due[EVENT_DONE] > first) || link->due[EVENT_SILENCE] <= first ||
        first > block->until)
        return false;
    vfd_time work = module->firmware->run_time(board, *bytes);
    vfd_time period = work ? steady_period(module, block->flow, work) : 0;
    if (!period)
        return false;

    size_t most = time_min(block->count - block->sent - 1, (block->until - first) / period + 1);
    size_t taken = module->firmware->run(board, bytes, most);
    if (!taken)
        return false;
    block->sent += taken;
    board->now = link->free_at = first + (taken - 1) * period;
    link->received += taken;
    link->waited += (taken - 1) * (period - wire);
    link->executing = false;
    acknowledge(module, is_on_bus(module));
    link->executing = true;
    link->due[EVENT_DONE] = board->now + work;
    link->due[EVENT_SILENCE] = VFD_NEVER;
    return true;
}

/* ---- The firmware lags, and BUSY paces the host ----
 *
 * The bytes in the buffer are the block's own, so the firmware can read them from there. A byte
 * that leaves the buffer lets the one `depth` places after it start. That fixes each arrival time
 * ahead of the firmware; at the end, the arrivals that still lie in the future are taken back. */

enum { LEAST_BACKLOG = 16, AHEAD = 512 };

struct backlog {
    size_t depth; /* the most bytes that a careful host lets wait */
    size_t next;  /* to execute, as a place in the block */
    size_t peak;
    vfd_time wire, ack_delay, ack_width;
    vfd_time begun, done;     /* of the firmware's latest work */
    vfd_time arrivals[AHEAD]; /* a ring, by place */
};

/* Accounts for bytes that the firmware has executed, each in that time. */
static void pace(struct backlog *backlog, size_t count, vfd_time work)
{
    vfd_time *arrivals = backlog->arrivals;
    const vfd_time wire = backlog->wire, delay = backlog->ack_delay, width = backlog->ack_width;
    const size_t depth = backlog->depth, end = backlog->next + count;
    size_t peak = backlog->peak;
    vfd_time done = backlog->done, arrived = arrivals[(backlog->next + depth - 1) % AHEAD];
    for (size_t i = backlog->next; i < end; i++, done += work) {
        done = time_max(done, arrivals[i % AHEAD]);
        while (peak < depth && arrivals[(i + peak) % AHEAD] < done)
            peak++;
        if (done > arrived) /* the host has waited, and may now meet its last byte's ACK pulse */
            arrived = done - (arrived + delay) < width ? arrived + delay + width : done;
        arrivals[(i + depth) % AHEAD] = arrived += wire;
    }
    backlog->next = end;
    backlog->peak = peak;
    backlog->begun = done - work;
    backlog->done = done;
}

/* Executes a run, a byte, or the next step of one. */
static void work_on(vfd *module, const struct block *block, struct backlog *backlog)
{
    const struct firmware *firmware = module->firmware;
    struct board *board = module->board;
    const uint8_t *bytes = block->bytes + backlog->next;
    board->now = backlog->begun = backlog->done;
    vfd_time work = firmware->resume(board);
    if (work) {
        backlog->done += work;
        return;
    }

    work = firmware->run_time(board, *bytes);
    size_t most = time_min(block->count - 1 - backlog->depth - backlog->next, AHEAD);
    bool in_time = board->now + most * (work + 2 * backlog->wire) <= block->until;
    size_t taken = work && in_time ? firmware->run(board, bytes, most) : 0;
    if (!taken) {
        uint64_t offset = module->link.received - block->sent + backlog->next;
        work =
            firmware->execute(board, (struct input){offset, VFD_BYTE, *bytes, is_on_bus(module)});
    }
    pace(backlog, taken ? taken : 1, work);
}

/* Puts the link where it would be as the firmware's latest work began. */
static void catch_up(vfd *module, struct block *block, const struct backlog *backlog,
                     vfd_time since)
{
    struct link *link = &module->link;
    const size_t first = block->sent, end = backlog->next + backlog->depth;
    const uint64_t origin = link->received - first;
    vfd_time now = module->board->now = backlog->begun;
    size_t place = backlog->next;
    for (link->buffered = 0; place < end && backlog->arrivals[place % AHEAD] <= now; place++)
        module->buffer[(link->oldest + link->buffered++) & module->buffer_mask] =
            (struct input){origin + place, VFD_BYTE, block->bytes[place], is_on_bus(module)};
    link->received = origin + place;
    link->peak_buffered = time_max(backlog->peak, link->buffered);
    link->due[EVENT_DONE] = backlog->done;
    if (place > first) {
        vfd_time rise = backlog->arrivals[(place - 1) % AHEAD] + backlog->ack_delay;
        link->busy_lines[is_on_bus(module)] = (struct busy_line){rise, rise + backlog->ack_width};
    }

    link->free_at = now;
    if (place < end && backlog->arrivals[place % AHEAD] - backlog->wire <= now) {
        link->free_at = link->due[EVENT_ARRIVAL] = backlog->arrivals[place % AHEAD];
        link->in_transit = (struct input){0, VFD_BYTE, block->bytes[place++], is_on_bus(module)};
    }
    link->waited += link->free_at - since - (place - first) * backlog->wire;
    block->sent = place;
}

static bool has_backlog(const struct block *block, const struct backlog *backlog)
{
    return backlog->next + backlog->depth + 1 < block->count && backlog->done <= block->until &&
           backlog->arrivals[backlog->next % AHEAD] <= backlog->done;
}

static bool send_paced(vfd *module, struct block *block)
{
    const struct setup *setup = &module->around.setup;
    const struct link *link = &module->link;
    int margin = setup->model.handshake.busy_margin;
    size_t depth = (size_t)(setup->buffer_size - margin);
    if (block->flow != VFD_FLOW_WAIT || !margin || depth >= AHEAD || link->buffered > block->sent ||
        block->count - block->sent < AHEAD || link->due[EVENT_DONE] > block->until)
        return false;

    vfd_time since = module->board->now;
    struct backlog backlog = {.depth = depth,
                              .next = block->sent - link->buffered,
                              .peak = link->peak_buffered,
                              .wire = setup->byte_time,
                              .ack_delay = ack_delay(module),
                              .ack_width = setup->model.handshake.ack_width,
                              .done = link->due[EVENT_DONE]};
    for (size_t i = block->sent; i < backlog.next + depth; i++)
        backlog.arrivals[i % AHEAD] = since + (i - block->sent + 1) * backlog.wire;
    do
        work_on(module, block, &backlog);
    while (has_backlog(block, &backlog));
    catch_up(module, block, &backlog, since);
    return true;
}

bool take_short_cut(vfd *module, struct block *block)
{
    size_t buffered = module->link.buffered;
    if ((buffered && buffered < LEAST_BACKLOG) || block->sent + 1 == block->count ||
        !is_undisturbed(module))
        return false;
    return buffered ? send_paced(module, block) : send_steadily(module, block);
}
