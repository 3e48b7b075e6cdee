/* A shorter event loop for the usual case: bytes sent back to back to a module that is not busy,
 * with nobody listening to each. None of them can be lost or come too soon, and the order of events
 * is known. The firmware gets the same calls as from events.h, and tests/emu/reference.h is used to
 * check that the state is the same. */
#include "emu/link/events.h"

/* Nothing may need to see each byte, whether a hint, a listener or the pins; and each ACK pulse
 * must end before the next byte does. */
static bool allows_fast_path(const vfd *module, bool parallel)
{
    const struct env *env = &module->env;
    const struct config *config = &env->config;
    vfd_time delay = busy_delay(module, parallel), width = config->model.handshake.ack_width;
    return module->link.sample.closed && !module->link.pins_set && !env->has_pin_listener &&
           !env->has_step_listener && !env->has_transfer_listener &&
           !(parallel && module->firmware->registers) &&
           config->model.limits.byte_period <= config->byte_time &&
           delay + width <= config->byte_time && (delay || !width);
}

/* Runs the firmware until `to`. It schedules no EVENT_SILENCE, since another byte is about to
 * come. */
static void work_until(vfd *module, struct firmware_base *base, vfd_time to)
{
    struct link *link = &module->link;
    while (link->due[EVENT_DONE] <= to) {
        base->now = link->due[EVENT_DONE];
        if (base->steps_left) {
            set_executing(link, base->now + module->firmware->step(base));
        } else if (link->buffered) {
            const struct host_input *input = take_oldest(module);
            begin_work(module, module->firmware->execute(base, input), input->parallel);
        } else {
            go_idle(link, base->now);
        }
    }
    base->now = to;
}

/* Each byte's BUSY timing replaces that of the one before, so it is set only when needed. */
static void acknowledge_latest(vfd *module, bool parallel)
{
    struct link *link = &module->link;
    vfd_time rise = link->free_at + busy_delay(module, parallel);
    link->last_arrival = link->free_at;
    link->busy_lines[parallel] =
        (struct busy_line){rise, rise + module->env.config.model.handshake.ack_width};
}

/* Waits for one piece of the firmware's work, and returns whether that has ended BUSY. */
static bool wait_once(vfd *module, struct firmware_base *base, bool parallel)
{
    struct link *link = &module->link;
    vfd_time done = link->due[EVENT_DONE];
    if (done >= base->no_rare_event_before)
        return false;
    work_until(module, base, done);
    link->waited += done - link->free_at;
    acknowledge_latest(module, parallel);
    return !busy_condition(module) && !is_acknowledging(module, parallel);
}

/* Executes the byte that has just arrived, and each one after it that finds the firmware idle
 * again. Returns how many that is, and leaves the last of them executing. */
NOT_INLINED static size_t execute_on_arrival(vfd *module, const uint8_t *bytes, size_t count,
                                             vfd_flow flow)
{
    struct link *link = &module->link;
    struct firmware_base *base = module->base;
    const struct config *config = &module->env.config;
    const bool host_waits = flow == VFD_FLOW_WAIT && !config->busy_level;
    if (host_waits && config->model.handshake.ack_width) /* it may wait for the pulse as well */
        count = 1;
    const uint8_t *last = bytes + count - 1;
    struct host_input input = {.parallel = is_on_bus(module)};
    for (const uint8_t *next = bytes;; next++) {
        input.offset = link->received++;
        input.value = *next;
        vfd_time work = module->firmware->execute(base, &input), done = base->now + work;
        vfd_time arrival = (host_waits ? done : base->now) + config->byte_time;
        if (next == last || done > arrival || arrival >= base->no_rare_event_before ||
            base->steps_left || base->has_reply) {
            link->free_at = base->now;
            begin_work(module, work, input.parallel);
            return (size_t)(next - bytes) + 1;
        }
        if (host_waits)
            link->waited += work;
        link->ready_since = done;
        base->now = arrival;
    }
}

/* Stops before any rare event. A reply that begins during a byte takes as long as the byte does, so
 * it cannot end before the byte has arrived. */
static size_t send_while_ready(vfd *module, const uint8_t *bytes, size_t count, vfd_flow flow)
{
    struct link *link = &module->link;
    struct firmware_base *base = module->base;
    const struct config *config = &module->env.config;
    const bool parallel = is_on_bus(module);
    const uint8_t *next = bytes, *end = bytes + count;
    while (next != end && base->now + config->byte_time < base->no_rare_event_before) {
        link->free_at = base->now + config->byte_time;
        work_until(module, base, link->free_at);
        if (link->executing)
            store(module, (struct host_input){link->received++, VFD_BYTE, *next++, parallel});
        else
            next += execute_on_arrival(module, next, (size_t)(end - next), flow);
        bool busy = link->buffered >= config->busy_level;
        if (busy && !(flow == VFD_FLOW_WAIT && wait_once(module, base, parallel)))
            break;
    }
    return (size_t)(next - bytes);
}

FLATTEN size_t vfd_link_send_fast(vfd *module, const uint8_t *bytes, size_t count, vfd_flow flow,
                                  vfd_time until)
{
    bool parallel = is_on_bus(module);
    if (!allows_fast_path(module, parallel) || is_busy(module) || !accept_byte(module, parallel))
        return 0;
    expect_rare_event(module->base, time_min(until, VFD_TIME_LIMIT)); /* so as to stop there too */
    size_t sent = send_while_ready(module, bytes, count, flow);
    if (!sent)
        return 0;
    acknowledge_latest(module, parallel);
    schedule(module, EVENT_SILENCE,
             module->link.executing ? VFD_NEVER : module->link.ready_since + SILENCE_TIME);
    return sent;
}
