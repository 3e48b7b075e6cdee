/* Power-on and /RESET. */
#include "emu/link/internal.h"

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

void vfd_link_reset(vfd *module, vfd_time ready_at)
{
    struct link *link = &module->link;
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

void vfd_link_power_on(vfd *module, bool cold)
{
    const struct config *config = &module->env.config;
    module->link.inputs = config->info.idle_inputs;
    module->link.ready_since = module->link.last_arrival = VFD_NEVER;
    for (enum event event = 0; event < EVENT_COUNT; event++)
        module->link.due[event] = VFD_NEVER;
    vfd_link_reset(module, cold ? config->model.handshake.power_on_time : 0);
}

static void release(vfd *module)
{
    const struct model *model = &module->env.config.model;
    struct link *link = &module->link;
    vfd_time now = module->base->now;
    if (link->due[EVENT_RESET] != VFD_NEVER) {
        link->due[EVENT_RESET] = VFD_NEVER;
        if (is_too_soon(module, link->reset_fell, model->limits.reset_low)) {
            vfd_link_report_limit(module, "the /RESET pulse", link->reset_fell,
                                  model->limits.reset_low, link->received);
            return;
        }
    }
    vfd_notify_transfer(
        module, &(vfd_transfer){
                    .action = VFD_RESET, .start = link->reset_fell, .end = now, .from_pins = true});
    vfd_link_reset(module, now + model->handshake.reset_time);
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
    schedule(module, EVENT_RESET, link->reset_fell + module->env.config.model.limits.reset_low);
    reset_links(module, false);
    if (first_levels)
        vfd_link_reset(module, VFD_NEVER);
}
