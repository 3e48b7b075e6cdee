/* Moving time: each due event in its turn. */
#include "emu/link/internal.h"

static vfd_time next_event(const vfd *module)
{
    vfd_time next = module->board->alarm;
    for (enum event event = 0; event < EVENT_COUNT; event++)
        next = time_min(next, module->link.due[event]);
    return next;
}

static void settle(vfd *module, bool ended)
{
    struct link *link = &module->link;
    link->due[EVENT_SILENCE] = VFD_NEVER;
    /* Bytes that the wire has garbled need no explanation of their own. */
    if (edge_log_judge(&link->uart.edges, module->board) || link->sync.bits)
        link->sample.closed = true;
    sample_judge(&link->sample, module->board, module->firmware);
    module->firmware->settle(module->board, ended);
    if (ended)
        sync_check_leftovers(module);
}

/* Handles the first event that is due now, if any is. */
static void happen(vfd *module)
{
    vfd_time *due = module->link.due, now = module->board->now;
    if (due[EVENT_DONE] == now) {
        buffer_carry_on(module);
    } else if (due[EVENT_ARRIVAL] == now) {
        due[EVENT_ARRIVAL] = VFD_NEVER;
        buffer_receive(module, module->link.in_transit);
    } else if (due[EVENT_STOP_BIT] == now) {
        uart_end_frame(module);
    } else if (due[EVENT_RESET] == now) {
        reset_until(module, VFD_NEVER);
    } else if (due[EVENT_REPLIED] == now) {
        transmitter_end_frame(module);
    } else if (due[EVENT_SILENCE] == now) {
        settle(module, false);
    } else if (module->board->alarm == now) {
        module->firmware->ring(module->board);
    }
}

/* Stops at every edge of the outputs too, and tells of each moment's levels once. */
static void advance_audibly(vfd *module, vfd_time to)
{
    for (vfd_time next; (next = vfd_next_pin_change(module)) <= to;) {
        module->board->now = next;
        while (next_event(module) == next)
            happen(module);
        announce_pins(module, false);
    }
}

void vfd_advance(vfd *module, vfd_time to)
{
    struct board *board = module->board;
    to = time_max(time_min(to, VFD_TIME_LIMIT), board->now);
    if (module->around.hears_pins)
        advance_audibly(module, to);
    for (vfd_time next; (next = next_event(module)) <= to;) {
        board->now = next;
        happen(module);
    }
    board->now = to;
}

vfd_time vfd_now(const vfd *module)
{
    return module->board->now;
}

vfd_time vfd_next_pin_change(const vfd *module)
{
    return time_min(next_event(module), outputs_next_edge(module));
}

vfd_time vfd_next_change(const vfd *module)
{
    vfd_time next =
        time_min(vfd_next_pin_change(module), module->firmware->next_change(module->board));
    return next <= VFD_TIME_LIMIT ? next : VFD_NEVER;
}

/* Advances to `next`, or to `until` if that is sooner. A wait with no end moves nothing. */
static bool reach(vfd *module, vfd_time next, vfd_time until)
{
    if (time_min(next, until) != VFD_NEVER)
        vfd_advance(module, time_min(next, until));
    return next <= module->board->now;
}

bool clock_await_ready(vfd *module, vfd_time until)
{
    vfd_time began = module->board->now;
    bool in_time = true;
    while (in_time && is_busy(module)) {
        vfd_time next = time_min(module->link.due[EVENT_DONE], module->link.due[EVENT_RESET]);
        if (!wants_no_more(module))
            next = time_min(next, next_busy_edge(module));
        in_time = reach(module, next, until);
    }
    module->link.waited += module->board->now - began;
    return in_time;
}

bool vfd_await_ready(vfd *module, vfd_time until)
{
    const struct setup *setup = &module->around.setup;
    if (!clock_await_ready(module, until))
        return false;
    if (setup->info.link != VFD_LINK_PARALLEL || module->link.ready_since == VFD_NEVER)
        return true;
    return reach(module, module->link.ready_since + setup->model.limits.pbusy_wait, until);
}

bool vfd_finish(vfd *module, vfd_time until)
{
    const vfd_time *due = module->link.due;
    for (;;) {
        vfd_time next = time_min(time_min(due[EVENT_DONE], due[EVENT_ARRIVAL]),
                                 time_min(due[EVENT_STOP_BIT], due[EVENT_RESET]));
        if (next == VFD_NEVER)
            break;
        if (!reach(module, next, until))
            return false;
    }
    settle(module, true);
    return true;
}
