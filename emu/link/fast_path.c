/* Sends many bytes without an event for each, when nobody is listening for them. It must leave
 * exactly the state that the events would have left, which the property tests check. */
#include "emu/link/internal.h"

static vfd_time ack_delay(const vfd *module)
{
    const struct handshake *handshake = &module->env.config.model.handshake;
    return is_on_bus(module) ? handshake->pbusy_delay : handshake->sbusy_delay;
}

/* Only these bytes may be in progress, and each ACK pulse must end before the next byte does. */
static bool allows_fast_path(const vfd *module)
{
    const struct env *env = &module->env;
    const struct link *link = &module->link;
    vfd_time ack_width = env->config.model.handshake.ack_width;
    return module->firmware->execute_batch && link->sample.closed && !link->pins_set &&
           !link->starting && !link->losing && !env->has_transfer_listener &&
           !env->has_step_listener && !env->has_pin_listener &&
           env->config.model.limits.byte_period <= env->config.byte_time &&
           ack_delay(module) + ack_width <= env->config.byte_time &&
           (ack_delay(module) || !ack_width);
}

/* ---- The firmware keeps up: the bytes of a batch arrive at a fixed period ---- */

/* The time between bytes that each take `work` to execute; 0 if it would not be constant. */
static vfd_time steady_period(const vfd *module, vfd_flow flow, vfd_time work)
{
    const struct handshake *handshake = &module->env.config.model.handshake;
    vfd_time wire = module->env.config.byte_time;
    if (flow == VFD_FLOW_WAIT && !handshake->busy_margin)
        return handshake->ack_width ? 0 : wire + work;
    return work <= wire ? wire : 0;
}

/* Leaves the module at the moment when the batch's last byte arrives. */
static bool fast_unbuffered(vfd *module, struct send_request *request)
{
    struct link *link = &module->link;
    struct firmware_base *base = module->base;
    const uint8_t *bytes = request->bytes + request->sent;
    vfd_time wire = module->env.config.byte_time, first = base->now + wire;
    if ((link->executing && link->due[EVENT_DONE] > first) || link->due[EVENT_SILENCE] <= first ||
        first > request->until)
        return false;
    vfd_time work = module->firmware->batch_byte_time(base, *bytes);
    vfd_time period = work ? steady_period(module, request->flow, work) : 0;
    if (!period)
        return false;

    size_t most =
        (size_t)time_min(request->count - request->sent - 1, (request->until - first) / period + 1);
    size_t taken = module->firmware->execute_batch(base, bytes, most);
    if (!taken)
        return false;
    request->sent += taken;
    base->now = link->free_at = first + (taken - 1) * period;
    link->last_arrival = base->now;
    link->received += taken;
    link->waited += (taken - 1) * (period - wire);
    link->executing = false;
    acknowledge(module, is_on_bus(module));
    link->executing = true;
    link->due[EVENT_DONE] = base->now + work;
    link->due[EVENT_SILENCE] = VFD_NEVER;
    return true;
}

/* ---- The firmware lags, and BUSY paces the host ----
 *
 * All the buffered bytes come from this request, so the firmware reads them from the request. When
 * a byte leaves the buffer, the one `depth` bytes after it may start. So arrival times are worked
 * out in advance, and those that are still in the future at the end are discarded. */

enum { LEAST_BACKLOG = 16, AHEAD = 512 };

struct backlog {
    size_t depth; /* the most bytes that a careful host lets wait */
    size_t next;  /* the index in the request of the next byte to execute */
    size_t peak;
    vfd_time wire, ack_delay, ack_width;
    vfd_time begun, done;     /* of the firmware's latest work */
    vfd_time arrivals[AHEAD]; /* a ring, by index in the request */
};

/* Moves the times on for `count` executed bytes, each of which took `work`. */
static void account_for(struct backlog *backlog, size_t count, vfd_time work)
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
        if (done > arrived) /* the host waited, and may have to wait for an ACK pulse too */
            arrived = done - (arrived + delay) < width ? arrived + delay + width : done;
        arrivals[(i + depth) % AHEAD] = arrived += wire;
    }
    backlog->next = end;
    backlog->peak = peak;
    backlog->begun = done - work;
    backlog->done = done;
}

/* Executes a batch, a single byte, or the next step of a byte. */
static void execute_next(vfd *module, const struct send_request *request, struct backlog *backlog)
{
    const struct firmware_ops *firmware = module->firmware;
    struct firmware_base *base = module->base;
    const uint8_t *bytes = request->bytes + backlog->next;
    base->now = backlog->begun = backlog->done;
    vfd_time work = firmware->resume ? firmware->resume(base) : 0;
    if (work) {
        backlog->done += work;
        return;
    }

    work = firmware->batch_byte_time(base, *bytes);
    size_t most = (size_t)time_min(request->count - 1 - backlog->depth - backlog->next, AHEAD);
    bool in_time = base->now + most * (work + 2 * backlog->wire) <= request->until;
    size_t taken = work && in_time ? firmware->execute_batch(base, bytes, most) : 0;
    if (!taken) {
        uint64_t offset = module->link.received - request->sent + backlog->next;
        work = firmware->execute(base,
                                 (struct host_input){offset, VFD_BYTE, *bytes, is_on_bus(module)});
    }
    account_for(backlog, taken ? taken : 1, work);
}

/* Sets the link's state to what it would be when the firmware's latest work began. */
static void restore_link_state(vfd *module, struct send_request *request,
                               const struct backlog *backlog, vfd_time since)
{
    struct link *link = &module->link;
    const size_t first = request->sent, end = backlog->next + backlog->depth;
    const uint64_t origin = link->received - first;
    vfd_time now = module->base->now = backlog->begun;
    size_t index = backlog->next;
    for (link->buffered = 0; index < end && backlog->arrivals[index % AHEAD] <= now; index++)
        module->buffer[(link->oldest + link->buffered++) & module->buffer_mask] =
            (struct host_input){origin + index, VFD_BYTE, request->bytes[index], is_on_bus(module)};
    link->received = origin + index;
    link->peak_buffered = (size_t)time_max(backlog->peak, link->buffered);
    link->due[EVENT_DONE] = backlog->done;
    if (index > first) {
        link->last_arrival = backlog->arrivals[(index - 1) % AHEAD];
        vfd_time rise = link->last_arrival + backlog->ack_delay;
        link->busy_lines[is_on_bus(module)] = (struct busy_line){rise, rise + backlog->ack_width};
    }

    link->free_at = now;
    if (index < end && backlog->arrivals[index % AHEAD] - backlog->wire <= now) {
        link->free_at = link->due[EVENT_ARRIVAL] = backlog->arrivals[index % AHEAD];
        link->in_transit =
            (struct host_input){0, VFD_BYTE, request->bytes[index++], is_on_bus(module)};
    }
    link->waited += link->free_at - since - (index - first) * backlog->wire;
    request->sent = index;
}

static bool has_backlog(const struct send_request *request, const struct backlog *backlog)
{
    return backlog->next + backlog->depth + 1 < request->count && backlog->done <= request->until &&
           backlog->arrivals[backlog->next % AHEAD] <= backlog->done;
}

static bool fast_backlogged(vfd *module, struct send_request *request)
{
    const struct config *config = &module->env.config;
    const struct link *link = &module->link;
    int margin = config->model.handshake.busy_margin;
    size_t depth = (size_t)(config->buffer_size - margin);
    if (request->flow != VFD_FLOW_WAIT || !margin || depth >= AHEAD ||
        link->buffered > request->sent || request->count - request->sent < AHEAD ||
        link->due[EVENT_DONE] > request->until)
        return false;

    vfd_time since = module->base->now;
    struct backlog backlog = {.depth = depth,
                              .next = request->sent - link->buffered,
                              .peak = link->peak_buffered,
                              .wire = config->byte_time,
                              .ack_delay = ack_delay(module),
                              .ack_width = config->model.handshake.ack_width,
                              .done = link->due[EVENT_DONE]};
    for (size_t i = request->sent; i < backlog.next + depth; i++)
        backlog.arrivals[i % AHEAD] = since + (i - request->sent + 1) * backlog.wire;
    do
        execute_next(module, request, &backlog);
    while (has_backlog(request, &backlog));
    restore_link_state(module, request, &backlog, since);
    return true;
}

bool vfd_link_try_fast_path(vfd *module, struct send_request *request)
{
    size_t buffered = module->link.buffered;
    if ((buffered && buffered < LEAST_BACKLOG) || request->sent + 1 == request->count ||
        !allows_fast_path(module))
        return false;
    return buffered ? fast_backlogged(module, request) : fast_unbuffered(module, request);
}
