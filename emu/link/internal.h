/* What the link layer's files share. */
#ifndef EMU_LINK_INTERNAL_H
#define EMU_LINK_INTERNAL_H

#include "emu/link/link.h"

/* ---- BUSY ---- */

enum { BUSY_FLAG = 0x80 }; /* in a read of the status */

/* Whether the module wants no more bytes. The lines show this after a delay. */
static inline bool busy_condition(const vfd *module)
{
    const struct link *link = &module->link;
    size_t level = module->env.config.busy_level;
    return link->executing && (link->buffered >= level || link->starting);
}

static inline bool is_buffer_full(const vfd *module)
{
    const struct link *link = &module->link;
    return link->executing && !link->starting &&
           link->buffered == (size_t)module->env.config.buffer_size;
}

static inline bool is_acknowledging(const vfd *module, bool parallel)
{
    const struct busy_line *line = &module->link.busy_lines[parallel];
    return module->base->now >= line->rises_at && module->base->now < line->ack_until;
}

static inline bool busy_line_is_high(const vfd *module, bool parallel)
{
    return is_held_in_reset(module) || is_acknowledging(module, parallel) ||
           (module->base->now >= module->link.busy_lines[parallel].rises_at &&
            busy_condition(module));
}

/* Whether a careful host would hold back. This is true even before the BUSY line has risen. */
static inline bool is_busy(const vfd *module)
{
    return busy_condition(module) || is_held_in_reset(module) || is_acknowledging(module, false) ||
           is_acknowledging(module, true);
}

static inline vfd_time busy_delay(const vfd *module, bool parallel)
{
    const struct handshake *handshake = &module->env.config.model.handshake;
    return parallel ? handshake->pbusy_delay : handshake->sbusy_delay;
}

/* Call as a byte arrives, before it is stored. It extends an ACK pulse that has not ended. */
static inline void acknowledge(vfd *module, bool parallel)
{
    const struct handshake *handshake = &module->env.config.model.handshake;
    struct busy_line *line = &module->link.busy_lines[parallel];
    vfd_time now = module->base->now;
    vfd_time rise = now + busy_delay(module, parallel);
    if (now >= line->rises_at && now >= line->ack_until && !busy_condition(module))
        line->rises_at = rise;
    if (handshake->ack_width)
        line->ack_until = rise + handshake->ack_width;
}

/* The next possible edge on either line, if no more bytes come. */
static inline vfd_time next_busy_edge(const vfd *module)
{
    vfd_time next = VFD_NEVER;
    for (int parallel = 0; parallel <= 1; parallel++) {
        const struct busy_line *line = &module->link.busy_lines[parallel];
        if (line->rises_at > module->base->now)
            next = time_min(next, line->rises_at);
        else if (line->ack_until > module->base->now)
            next = time_min(next, line->ack_until);
    }
    return next;
}

/* ---- rx_buffer.c ---- */

/* Takes a byte or a read that a link has assembled from the pins. It began at `start`. */
void vfd_link_receive_from_pins(vfd *module, struct host_input input, vfd_time start);

SELDOM void vfd_link_report_disabled(vfd *module, bool parallel);

/* Call for each byte before it is received. Reports it and fails if its link is disabled. */
static inline bool accept_byte(vfd *module, bool parallel)
{
    if (module->link.disabled[parallel]) {
        vfd_link_report_disabled(module, parallel);
        return false;
    }
    module->link.disabled[!parallel] = module->firmware->capabilities.first_byte_selects_link;
    return true;
}

/* A byte has come less than the model's byte period after the one at `since`. */
SELDOM void vfd_link_hint_too_fast(vfd *module, bool parallel, vfd_time since);

void vfd_link_lose(vfd *module, struct host_input input);
SELDOM void vfd_link_send_reply(vfd *module, bool parallel);

/* Call when a byte has been executed, in case a link is holding a host's pins back. */
void vfd_link_offer_room(vfd *module);

void vfd_link_discard_buffer(vfd *module);

/* ---- scheduler.c, listeners.c ---- */

/* Sets the time of a rare event. To cancel one, it is enough to make it due VFD_NEVER. */
static inline void schedule(vfd *module, enum event event, vfd_time due)
{
    module->link.due[event] = due;
    expect_rare_event(module->base, due);
}

/* Handles the first that is due at `no_rare_event_before`, if any is, and moves that time on. */
void vfd_link_run_rare_event(vfd *module);

/* Stops at every edge of the outputs by `to`, and notifies the listeners once for each time. */
void vfd_link_run_pin_changes(vfd *module, vfd_time to);

/* The transfer's offset is filled in. */
void vfd_notify_transfer(const vfd *module, vfd_transfer *transfer);

/* Calls no listener if no level has changed. */
void vfd_link_notify_pins(vfd *module, bool inputs_changed);

/* ---- pins.c, reset.c ---- */

void vfd_link_report_limit(vfd *module, const char *what, vfd_time since, vfd_time least,
                           uint64_t offset);

/* Whether the interval from `since` to now is shorter than `least`, by more than a sample period.
 * `since` is VFD_NEVER if it never began. */
static inline bool is_too_soon(const vfd *module, vfd_time since, vfd_time least)
{
    return module->base->now - since + module->env.config.sample_period < least &&
           since != VFD_NEVER;
}

/* Reports such an interval. `what` must be a literal: its address groups the faults. */
static inline void check_limit(vfd *module, const char *what, vfd_time since, vfd_time least,
                               uint64_t offset)
{
    if (is_too_soon(module, since, least) && !is_held_in_reset(module))
        vfd_link_report_limit(module, what, since, least, offset);
}

/* `cause` begins the sentence: "/CS rose". */
void vfd_link_report_part_byte(vfd *module, const char *cause, int bits);

vfd_pins vfd_link_outputs(const vfd *module);

bool vfd_link_is_stray_value(uint8_t value);

/* Call after each byte while diagnostics are provisional. */
void vfd_link_confirm_if_host_runs(vfd *module, struct host_input input);

void vfd_link_power_on(vfd *module, bool cold);

/* Call once other links are wired. Puts them at rest, and leaves the firmware and /RESET alone. */
void vfd_link_restart_links(vfd *module);

/* Empties the buffer and restarts the firmware. Its start-up takes `duration` from the time `from`,
 * which is VFD_NEVER while /RESET is low. */
void vfd_link_reset(vfd *module, vfd_time from, vfd_time duration);

/* The same once a valid pulse is over, which also withdraws what is provisional. */
void vfd_link_restart(vfd *module, vfd_time from, vfd_time duration);

/* Call after /RESET has changed. A capture that starts with it low counts as a reset. */
void vfd_link_on_reset_pin(vfd *module, bool first_levels);

/* ---- fast_path.c ---- */

/* Call when the next byte may start. Returns how many it has sent, all of which have arrived. */
size_t vfd_link_send_fast(vfd *module, const uint8_t *bytes, size_t count, vfd_flow flow,
                          vfd_time until);

#endif
