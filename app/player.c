/* Plays a trace's events into a module, as the host would have sent them. */
#include <stdio.h>

#include "app/session_internal.h"
#include "util/minmax.h"

static vfd_time saturating_add(vfd_time a, vfd_time b)
{
    return a > VFD_NEVER - b ? VFD_NEVER : a + b;
}

static vfd_time start_of_event(const struct player *player)
{
    const struct trace_event *event = &player->event;
    switch (event->kind) {
    case TRACE_MOMENT:
        return saturating_add(event->time, player->state.origin);
    case TRACE_PINS:
        return saturating_add(event->time, player->state.origin + player->state.held_back);
    case TRACE_PAUSE:
    case TRACE_RESET_HOLD:
    case TRACE_RESET_RELEASE:
        return saturating_add(event->time, vfd_get_status(player->module).link_free);
    default:
        return 0;
    }
}

/* While the host itself holds /RESET, BUSY never ends, so it is not waited for. */
static vfd_flow flow_now(const struct player *player)
{
    const vfd *module = player->module;
    bool held = vfd_get_info(module)->inputs & ~vfd_get_inputs(module) & VFD_PIN_RESET_N;
    return held ? VFD_FLOW_NONE : player->flow;
}

static bool play_bytes(struct player *player, vfd_time until)
{
    const struct trace_event *event = &player->event;
    player->sent += vfd_send(player->module, event->bytes + player->sent,
                             event->count - player->sent, flow_now(player), until);
    return player->sent == event->count;
}

/* Whether the host has let SCL go, and the module holds it low. */
static bool is_clock_stretched(vfd *module)
{
    return vfd_get_inputs(module) & VFD_PIN_SCL && !(vfd_get_pins(module, 0) & VFD_PIN_SCL);
}

/* An I²C host waits for a stretched clock whatever the flow. Returns false if `until` is first. */
static bool wait_for_clock(struct player *player, vfd_time until)
{
    vfd *module = player->module;
    while (is_clock_stretched(module)) {
        vfd_time before = vfd_now(module);
        vfd_advance(module, time_min(vfd_next_pin_change(module), until));
        player->state.held_back += vfd_now(module) - before;
        if (vfd_now(module) >= until && is_clock_stretched(module))
            return false;
    }
    return true;
}

static bool play_pins(struct player *player, vfd_time until)
{
    vfd *module = player->module;
    if (player->sent) /* the pins are set already */
        return wait_for_clock(player, until);
    if (player->state.has_levels && flow_now(player) == VFD_FLOW_WAIT &&
        vfd_starts_byte(module, player->event.pins)) {
        if (!vfd_await_ready(module, until))
            return false;
        player->state.held_back = vfd_now(module) - player->state.origin - player->event.time;
    }
    player->state.has_levels = true;
    vfd_set_pins(module, vfd_now(module), player->event.pins);
    player->sent = 1;
    return wait_for_clock(player, until);
}

/* Returns false if `until` came before the event was done. */
static bool play_event(struct player *player, vfd_time until)
{
    vfd *module = player->module;
    const struct trace_event *event = &player->event;
    if (time_min(player->due, until) > vfd_now(module))
        vfd_advance(module, time_min(player->due, until));
    if (player->due > until)
        return false;
    switch (event->kind) {
    case TRACE_BYTES:
        return play_bytes(player, until);
    case TRACE_ACTION:
        return vfd_act_within(module, event->action, event->value, flow_now(player), until,
                              event->time);
    case TRACE_PINS:
        return play_pins(player, until);
    case TRACE_RESET_HOLD:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) & ~(vfd_pins)VFD_PIN_RESET_N);
        return true;
    case TRACE_RESET_RELEASE:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) | VFD_PIN_RESET_N);
        return true;
    case TRACE_END:
        return player->state.ended = vfd_finish(module, until);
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

/* Notes, before an event is played, what the verdict needs to know of the host. */
static void observe(struct player *player)
{
    struct player_state *state = &player->state;
    const struct trace_event *event = &player->event;
    state->has_times |= event->kind == TRACE_PINS || (event->kind == TRACE_MOMENT && event->time);
    if (event->kind == TRACE_PINS)
        state->reads_status |= is_status_read(vfd_get_info(player->module), event->pins);
    if (event->kind == TRACE_MOMENT) {
        vfd_time link_free = vfd_get_status(player->module).link_free;
        state->lateness = link_free - time_min(link_free, player->due);
    } else if (event->kind == TRACE_BYTES || event->kind == TRACE_ACTION) {
        state->delayed = time_max(state->delayed, state->lateness);
    }
}

static enum session_status fail_overflow(const struct player *player, struct error *error)
{
    char line[24] = "";
    if (player->event.line)
        snprintf(line, sizeof line, ":%ju", (uintmax_t)player->event.line);
    error_set(error,
              "%s%s: emulated time would overflow its limit of 250 years; --at TIME stops "
              "sooner",
              player->name, line);
    return SESSION_FAILED;
}

enum session_status player_step(struct player *player, vfd_time until, struct error *error)
{
    if (player->state.ended)
        return SESSION_DONE;
    if (!player->in_event) {
        enum trace_status status = player->read(player->context, &player->event, error);
        if (status != TRACE_READY)
            return status == TRACE_FAILED ? SESSION_FAILED : SESSION_NEEDS_INPUT;
        player->sent = 0;
        player->due = start_of_event(player);
        observe(player);
    }

    bool unbounded = until > VFD_TIME_LIMIT;
    player->in_event = (unbounded && player->due > VFD_TIME_LIMIT) ||
                       !play_event(player, time_min(until, VFD_TIME_LIMIT));
    if (unbounded && (player->in_event || vfd_now(player->module) >= VFD_TIME_LIMIT))
        return fail_overflow(player, error);
    if (player->in_event)
        return SESSION_REACHED;
    return player->state.ended ? SESSION_DONE : SESSION_RUNNING;
}
