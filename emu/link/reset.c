/* Power-on and /RESET, and the time before the host has set up its pins.
 *
 * Lines that float, or are set one by one, make short pulses and stray bytes. So the first
 * diagnostics from the pins are provisional. A reset withdraws them, as a 7806's function set does,
 * and bytes that only a running host would send confirm them. */
#include "emu/link/internal.h"

/* Whether the byte is one run of ones and one of zeros, as a lone pulse on SIN gives, or a bus that
 * is set line by line. */
bool vfd_link_is_stray_value(uint8_t value)
{
    int changes = (value ^ value >> 1) & 0x7F;
    return (changes & (changes - 1)) == 0;
}

/* On most links, one byte that is not stray shows that the host is running. An LCD bus may float
 * for many strobes, so there it takes four letters or digits, or more bytes of other data. */
void vfd_link_confirm_if_host_runs(vfd *module, struct host_input input)
{
    enum { DATA = 1, ALPHANUMERIC = 4, ENOUGH = 16 };
    int *evidence = &module->link.evidence_of_host;
    if (input.action == VFD_COMMAND || input.action == VFD_READ)
        *evidence = 0;
    else if (vfd_link_is_stray_value(input.value))
        return;
    else if (input.action == VFD_BYTE)
        *evidence = ENOUGH;
    else if (is_letter(input.value) || (input.value >= '0' && input.value <= '9'))
        *evidence += ALPHANUMERIC;
    else
        *evidence += DATA;
    if (*evidence >= ENOUGH)
        vfd_diag_confirm(module->base);
}

static void reset_links(vfd *module, bool completely)
{
    const struct config *config = &module->env.config;
    for (int i = 0; i < LINK_KINDS; i++) {
        if (config->links[i])
            config->links[i]->abort_byte(module);
        if (config->links[i] && config->links[i]->on_reset && completely)
            config->links[i]->on_reset(module);
    }
}

void vfd_link_reset(vfd *module, vfd_time from, vfd_time duration)
{
    struct link *link = &module->link;
    vfd_time ready_at = from + duration, dark = module->env.config.model.handshake.dark_time;
    link->dark_until = dark ? from + time_min(dark, duration) : 0;
    vfd_link_discard_buffer(module);
    reset_links(module, true);
    link->disabled[0] = link->disabled[1] = false;
    link->busy_lines[0] = link->busy_lines[1] = (struct busy_line){0};
    link->executing = link->starting = ready_at > module->base->now;
    link->due[EVENT_DONE] = link->executing ? ready_at : VFD_NEVER;
    link->due[EVENT_RESET] = link->due[EVENT_TX_END] = link->due[EVENT_SILENCE] = VFD_NEVER;

    module->base->timer_due = VFD_NEVER;
    module->base->steps_left = 0;
    module->base->four_bit = false;
    module->firmware->reset(module->base, ready_at);
}

void vfd_link_restart(vfd *module, vfd_time from, vfd_time duration)
{
    vfd_link_reset(module, from, duration);
    if (module->base->provisional) { /* the other pins may be set up after this one */
        vfd_diag_withdraw(module->base);
        vfd_diag_begin_provisional(module->base);
    }
}

void vfd_expect_pin_setup(vfd *module)
{
    if (!module->link.received)
        vfd_diag_begin_provisional(module->base);
}

void vfd_link_restart_links(vfd *module)
{
    struct link *link = &module->link;
    vfd_pins idle = module->env.config.info.idle_inputs;
    link->inputs = is_held_in_reset(module) ? idle & ~(vfd_pins)VFD_PIN_RESET_N : idle;
    link->due[EVENT_RX_END] = link->due[EVENT_TX_END] = VFD_NEVER;
    for (int i = 0; i < LINK_KINDS; i++) {
        memset(module->link_states[i], 0, vfd_link_state_size(i));
        link->disabled[i] = false;
    }
    reset_links(module, true);
}

void vfd_link_power_on(vfd *module, bool cold)
{
    const struct config *config = &module->env.config;
    module->link.inputs = config->info.idle_inputs;
    module->link.ready_since = module->link.last_arrival = VFD_NEVER;
    for (enum event event = 0; event < EVENT_COUNT; event++)
        module->link.due[event] = VFD_NEVER;
    vfd_link_reset(module, 0, cold ? config->model.handshake.power_on_time : 0);
}

static void release(vfd *module)
{
    const struct model *model = &module->env.config.model;
    struct link *link = &module->link;
    vfd_time now = module->base->now;
    if (link->due[EVENT_RESET] != VFD_NEVER) {
        link->due[EVENT_RESET] = VFD_NEVER;
        link->due[EVENT_DONE] = time_max(link->done_before_reset, now);
        if (is_too_soon(module, link->reset_fell, model->limits.reset_low)) {
            vfd_expect_pin_setup(module);
            vfd_link_report_limit(module, "the /RESET pulse", link->reset_fell,
                                  model->limits.reset_low, link->received);
            return;
        }
    }
    vfd_notify_transfer(
        module, &(vfd_transfer){
                    .action = VFD_RESET, .start = link->reset_fell, .end = now, .from_pins = true});
    vfd_link_restart(module, now, model->handshake.reset_time);
}

void vfd_link_on_reset_pin(vfd *module, bool first_levels)
{
    struct link *link = &module->link;
    if (!is_held_in_reset(module)) {
        release(module);
        return;
    }
    link->reset_fell = module->base->now;
    link->bytes_in_reset = 0;
    link->done_before_reset = link->due[EVENT_DONE]; /* the firmware stops, in case it is valid */
    link->due[EVENT_DONE] = VFD_NEVER;
    schedule(module, EVENT_RESET, link->reset_fell + module->env.config.model.limits.reset_low);
    reset_links(module, false);
    if (first_levels)
        vfd_link_reset(module, VFD_NEVER, 0);
}
