/* BUSY: when the module wants no more bytes, and how its two lines show that. */
#ifndef EMU_LINK_BUSY_H
#define EMU_LINK_BUSY_H

#include "emu/link/link.h"

static inline bool wants_no_more(const vfd *module)
{
    const struct link *link = &module->link;
    const struct setup *setup = &module->around.setup;
    int margin = setup->model.handshake.busy_margin;
    if (margin && margin < setup->buffer_size)
        return link->starting || link->buffered >= (size_t)(setup->buffer_size - margin);
    return link->executing;
}

static inline bool is_acknowledging(const vfd *module, bool parallel)
{
    const struct busy_line *line = &module->link.busy_lines[parallel];
    return module->board->now >= line->rises_at && module->board->now < line->ack_until;
}

static inline bool busy_line_is_up(const vfd *module, bool parallel)
{
    return is_held_in_reset(module) || is_acknowledging(module, parallel) ||
           (module->board->now >= module->link.busy_lines[parallel].rises_at &&
            wants_no_more(module));
}

/* A careful host knows that BUSY may lag, so it does not wait for the line to say so. */
static inline bool is_busy(const vfd *module)
{
    return wants_no_more(module) || is_held_in_reset(module) || is_acknowledging(module, false) ||
           is_acknowledging(module, true);
}

/* Call as a byte arrives, before it is stored. A pulse that is due or under way is lengthened. */
static inline void acknowledge(vfd *module, bool parallel)
{
    const struct handshake *handshake = &module->around.setup.model.handshake;
    struct busy_line *line = &module->link.busy_lines[parallel];
    vfd_time now = module->board->now;
    vfd_time rise = now + (parallel ? handshake->pbusy_delay : handshake->sbusy_delay);
    if (now >= line->rises_at && now >= line->ack_until && !wants_no_more(module))
        line->rises_at = rise;
    if (handshake->ack_width)
        line->ack_until = rise + handshake->ack_width;
}

/* The next edge that time alone could put on either line. */
static inline vfd_time next_busy_edge(const vfd *module)
{
    vfd_time next = VFD_NEVER;
    for (int parallel = 0; parallel <= 1; parallel++) {
        const struct busy_line *line = &module->link.busy_lines[parallel];
        if (line->rises_at > module->board->now)
            next = earlier(next, line->rises_at);
        else if (line->ack_until > module->board->now)
            next = earlier(next, line->ack_until);
    }
    return next;
}

#endif
