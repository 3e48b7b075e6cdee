#include "app/event_sender.h"

#include <stdio.h>
#include <string.h>

#include "app/module_factory.h"
#include "util/minmax.h"

static vfd_time saturating_add(vfd_time a, vfd_time b)
{
    return a > VFD_NEVER - b ? VFD_NEVER : a + b;
}

static vfd_time start_of_event(const struct event_sender *sender)
{
    const struct trace_event *event = &sender->event;
    switch (event->kind) {
    case TRACE_MOMENT:
        return saturating_add(event->time, sender->state.origin);
    case TRACE_PINS:
        return saturating_add(event->time, sender->state.origin + sender->state.held_back);
    case TRACE_PAUSE:
    case TRACE_RESET_HOLD:
    case TRACE_RESET_RELEASE:
        return saturating_add(event->time, vfd_get_status(sender->module).link_free);
    default:
        return 0;
    }
}

/* While the host itself holds /RESET, BUSY never ends, so it is not waited for. */
static vfd_flow flow_now(const struct event_sender *sender)
{
    return module_is_held_in_reset(sender->module) ? VFD_FLOW_NONE : sender->flow;
}

static bool send_bytes(struct event_sender *sender, vfd_time until)
{
    const struct trace_event *event = &sender->event;
    if (sender->state.catch_up_time && event->count) {
        if (!vfd_act_within(sender->module, VFD_BYTE, *event->bytes, flow_now(sender), until,
                            sender->state.catch_up_time))
            return false;
        sender->state.catch_up_time = 0;
        sender->sent = 1;
    }
    sender->sent += vfd_send(sender->module, event->bytes + sender->sent,
                             event->count - sender->sent, flow_now(sender), until);
    return sender->sent == event->count;
}

/* Whether the host has let SCL go, and the module holds it low. */
static bool is_clock_stretched(vfd *module)
{
    return vfd_get_inputs(module) & VFD_PIN_SCL && !(vfd_get_pins(module, 0) & VFD_PIN_SCL);
}

/* An I²C host waits for a stretched clock whatever the flow. Returns false if `until` is first. */
static bool wait_for_clock(struct event_sender *sender, vfd_time until)
{
    vfd *module = sender->module;
    while (is_clock_stretched(module)) {
        vfd_time before = vfd_now(module);
        vfd_advance(module, time_min(vfd_next_pin_change(module), until));
        sender->state.held_back += vfd_now(module) - before;
        if (vfd_now(module) >= until && is_clock_stretched(module))
            return false;
    }
    return true;
}

static bool send_pins(struct event_sender *sender, vfd_time until)
{
    vfd *module = sender->module;
    if (sender->sent) /* the pins are set already */
        return wait_for_clock(sender, until);
    if (sender->state.has_levels && flow_now(sender) == VFD_FLOW_WAIT &&
        vfd_starts_byte(module, sender->event.pins)) {
        if (!vfd_await_ready(module, until))
            return false;
        sender->state.held_back = vfd_now(module) - sender->state.origin - sender->event.time;
    }
    sender->state.has_levels = true;
    vfd_set_pins(module, vfd_now(module), sender->event.pins);
    sender->sent = 1;
    return wait_for_clock(sender, until);
}

static void report_copied(vfd *module, const struct trace_event *event)
{
    char code[2 * VFD_MESSAGE_SIZE];
    snprintf(code, sizeof code, "%.*s", (int)event->count, (const char *)event->bytes);
    char *colon = code + strcspn(code, ":");
    *colon = '\0';
    (event->kind == TRACE_HINT ? vfd_report_hint : vfd_report)(
        module, code, vfd_get_status(module).received, colon + 2);
}

/* Returns false if `until` came before the event was done. */
static bool send_event(struct event_sender *sender, vfd_time until)
{
    vfd *module = sender->module;
    const struct trace_event *event = &sender->event;
    if (time_min(sender->due, until) > vfd_now(module))
        vfd_advance(module, time_min(sender->due, until));
    if (sender->due > until)
        return false;
    switch (event->kind) {
    case TRACE_BYTES:
        return send_bytes(sender, until);
    case TRACE_ACTION:
        return vfd_act_within(module, event->action, event->value, flow_now(sender), until,
                              event->time);
    case TRACE_PINS:
        return send_pins(sender, until);
    case TRACE_RESET_HOLD:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) & ~(vfd_pins)VFD_PIN_RESET_N);
        return true;
    case TRACE_RESET_RELEASE:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) | VFD_PIN_RESET_N);
        return true;
    case TRACE_PIN_SETUP:
        vfd_expect_pin_setup(module);
        return true;
    case TRACE_MISTAKE:
    case TRACE_HINT:
        report_copied(module, event);
        return true;
    case TRACE_END:
        return sender->state.ended = vfd_finish(module, until);
    default:
        return true;
    }
}

static bool is_status_read(const vfd_info *info, vfd_pins pins)
{
    bool reads = info->link_inputs & ~pins & VFD_PIN_RD_N ||
                 (info->link_inputs & pins & VFD_PIN_RW && pins & VFD_PIN_E);
    return reads && !(info->link_inputs & pins & VFD_PIN_RS);
}

/* A host's UART may be a little fast, and then its next byte is shorter by as much as it is late.
 */
static void catch_up(struct sender_state *state, const vfd_info *info)
{
    state->catch_up_time = 0;
    if (info->link != VFD_LINK_ASYNC || !state->lateness)
        return;
    vfd_time byte_time = 10 * VFD_SECOND / info->baud;
    if (state->lateness < byte_time / 20) {
        state->catch_up_time = byte_time - state->lateness;
        state->lateness = 0;
    }
}

/* Call before the event is sent. */
static void note_for_verdict(struct event_sender *sender)
{
    struct sender_state *state = &sender->state;
    const struct trace_event *event = &sender->event;
    state->has_times |= event->kind == TRACE_PINS || (event->kind == TRACE_MOMENT && event->time);
    state->reads_status |= event->kind == TRACE_ACTION && event->action == VFD_STATUS;
    if (event->kind == TRACE_PINS)
        state->reads_status |= is_status_read(vfd_get_info(sender->module), event->pins);
    if (event->kind == TRACE_MOMENT) {
        vfd_time link_free = vfd_get_status(sender->module).link_free;
        state->lateness = link_free - time_min(link_free, sender->due);
        catch_up(state, vfd_get_info(sender->module));
    } else if (event->kind == TRACE_BYTES || event->kind == TRACE_ACTION) {
        state->delayed = time_max(state->delayed, state->lateness);
    }
}

static enum session_status fail_overflow(const struct event_sender *sender, struct error *error)
{
    char line[24] = "";
    if (sender->event.line)
        snprintf(line, sizeof line, ":%ju", (uintmax_t)sender->event.line);
    error_set(error,
              "%s%s: emulated time would overflow its limit of 250 years; --at TIME stops "
              "sooner",
              sender->name, line);
    return SESSION_FAILED;
}

enum session_status sender_step(struct event_sender *sender, vfd_time until, struct error *error)
{
    if (sender->state.ended)
        return SESSION_DONE;
    if (!sender->in_event) {
        enum trace_status status = sender->read(sender->context, &sender->event, error);
        if (status != TRACE_READY)
            return status == TRACE_FAILED ? SESSION_FAILED : SESSION_NEEDS_INPUT;
        sender->sent = 0;
        sender->due = start_of_event(sender);
        note_for_verdict(sender);
    }

    bool unbounded = until > VFD_TIME_LIMIT;
    sender->in_event = (unbounded && sender->due > VFD_TIME_LIMIT) ||
                       !send_event(sender, time_min(until, VFD_TIME_LIMIT));
    if (unbounded && (sender->in_event || vfd_now(sender->module) >= VFD_TIME_LIMIT))
        return fail_overflow(sender, error);
    if (sender->in_event)
        return SESSION_REACHED;
    return sender->state.ended ? SESSION_DONE : SESSION_RUNNING;
}
