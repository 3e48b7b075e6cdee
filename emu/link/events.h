/* The event loop, and the two events that every byte causes: it arrives, and the firmware is done
 * with it. They are inline so that the only call in a loop that sends bytes is to the firmware. */
#ifndef EMU_LINK_EVENTS_H
#define EMU_LINK_EVENTS_H

#include "emu/link/internal.h"

/* Hints are held back in case later bytes disprove them, but only for this long. */
#define SILENCE_TIME (2 * VFD_SECOND)

static inline void set_executing(struct link *link, vfd_time until)
{
    link->executing = true;
    link->due[EVENT_DONE] = until;
}

static inline void go_idle(struct link *link, vfd_time now)
{
    link->executing = link->losing = false;
    link->ready_since = now;
    link->due[EVENT_DONE] = VFD_NEVER;
}

/* `duration` is what the firmware's execute() has just returned. */
static inline void begin_work(vfd *module, vfd_time duration, bool parallel)
{
    set_executing(&module->link, module->base->now + duration);
    if (module->base->has_reply)
        vfd_link_send_reply(module, parallel);
}

static inline void execute(vfd *module, const struct host_input *input)
{
    if (!module->link.sample.closed)
        vfd_hint_sample_byte(&module->link.sample, module->base, *input);
    module->link.due[EVENT_SILENCE] = VFD_NEVER;
    begin_work(module, module->firmware->execute(module->base, input), input->parallel);
}

static inline void store(vfd *module, struct host_input input)
{
    struct link *link = &module->link;
    module->buffer[(link->oldest + link->buffered++) & module->buffer_mask] = input;
    if (link->buffered > link->peak_buffered)
        link->peak_buffered = link->buffered;
}

/* The pointer is valid until the next input is stored. */
static inline const struct host_input *take_oldest(vfd *module)
{
    module->link.buffered--;
    return &module->buffer[module->link.oldest++ & module->buffer_mask];
}

static inline void on_execution_done(vfd *module)
{
    struct link *link = &module->link;
    struct firmware_base *base = module->base;
    link->starting = false;
    if (base->steps_left) {
        set_executing(link, base->now + module->firmware->step(base));
        return;
    }
    if (link->buffered) {
        execute(module, take_oldest(module));
    } else {
        go_idle(link, base->now);
        schedule(module, EVENT_SILENCE, base->now + SILENCE_TIME);
    }
    if (link->pins_set)
        vfd_link_offer_room(module);
}

/* The input's offset is filled in. It is executed, stored or lost. */
static inline void receive(vfd *module, struct host_input *input)
{
    struct link *link = &module->link;
    const struct config *config = &module->env.config;
    vfd_time since = link->last_arrival;
    link->last_arrival = module->base->now;
    if (is_too_soon(module, since, config->model.limits.byte_period))
        vfd_link_hint_too_fast(module, input->parallel, since);
    input->offset = link->received;
    link->received += input->action != VFD_READ;
    acknowledge(module, input->parallel);

    if (!link->executing && !is_held_in_reset(module)) {
        execute(module, input);
        if (link->due[EVENT_DONE] == module->base->now) /* it took no time */
            on_execution_done(module);
    } else if (link->starting || is_buffer_full(module) || is_held_in_reset(module)) {
        vfd_link_lose(module, *input);
    } else {
        store(module, *input);
    }
    if (module->base->provisional)
        vfd_link_confirm_if_host_runs(module, *input);
}

/* Handles each event that is due by `to`, and leaves the time there. */
static inline void run_events(vfd *module, vfd_time to)
{
    struct firmware_base *base = module->base;
    vfd_time *due = module->link.due;
    for (;;) {
        vfd_time next = time_min(due[EVENT_DONE], due[EVENT_ARRIVAL]);
        if (base->no_rare_event_before < time_min(next, to + 1)) {
            vfd_link_run_rare_event(module);
        } else if (next > to) {
            break;
        } else if (next == due[EVENT_DONE]) {
            base->now = next;
            on_execution_done(module);
        } else {
            base->now = next;
            due[EVENT_ARRIVAL] = VFD_NEVER;
            receive(module, &module->link.in_transit);
        }
    }
    base->now = to;
}

/* vfd_advance(), inline. */
static inline void advance(vfd *module, vfd_time to)
{
    to = time_max(time_min(to, VFD_TIME_LIMIT), module->base->now);
    if (module->env.has_pin_listener)
        vfd_link_run_pin_changes(module, to);
    run_events(module, to);
}

/* Advances to `next`, or to `until` if that is sooner. If both are VFD_NEVER, time stays. */
static inline bool advance_until(vfd *module, vfd_time next, vfd_time until)
{
    if (time_min(next, until) != VFD_NEVER)
        advance(module, time_min(next, until));
    return next <= module->base->now;
}

#endif
