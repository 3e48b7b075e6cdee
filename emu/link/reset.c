/* Power-on and /RESET. */
#include "emu/link/internal.h"

static void clear_receivers(struct link *link)
{
    link->due[EVENT_STOP_BIT] = VFD_NEVER;
    link->sync = (struct sync_receiver){
        .sck_rose = VFD_NEVER, .sck_fell = VFD_NEVER, .sin_changed = VFD_NEVER};
    link->bus = (struct bus){
        .strobe_began = VFD_NEVER, .write_ended = VFD_NEVER, .data_changed = VFD_NEVER};
}

void reset_until(vfd *module, vfd_time ready_at)
{
    struct link *link = &module->link;
    buffer_discard(module);
    clear_receivers(link);
    link->uart.edges.count = link->transmitter.count = 0;
    link->chosen = VFD_LINK_DEFAULT;
    link->busy_lines[0] = link->busy_lines[1] = (struct busy_line){0};
    link->executing = link->starting = ready_at > module->board->now;
    link->due[EVENT_DONE] = link->executing ? ready_at : VFD_NEVER;
    link->due[EVENT_RESET] = link->due[EVENT_REPLIED] = link->due[EVENT_SILENCE] = VFD_NEVER;

    module->board->alarm = VFD_NEVER;
    module->board->four_bit = false;
    module->firmware->reset(module->board, ready_at);
}

void reset_power_on(vfd *module, bool cold)
{
    const struct setup *setup = &module->around.setup;
    module->link.inputs = setup->info.idle_inputs;
    module->link.due[EVENT_ARRIVAL] = module->link.ready_since = VFD_NEVER;
    reset_until(module, cold ? setup->model.handshake.power_on_time : 0);
}

static void release(vfd *module)
{
    const struct model *model = &module->around.setup.model;
    struct link *link = &module->link;
    vfd_time now = module->board->now;
    if (link->due[EVENT_RESET] != VFD_NEVER) {
        link->due[EVENT_RESET] = VFD_NEVER;
        check_limit(module, &(struct limit){"the /RESET pulse", link->reset_fell,
                                            model->limits.reset_low, link->received});
        return;
    }
    announce_transfer(
        module, (vfd_transfer){
                    .action = VFD_RESET, .start = link->reset_fell, .end = now, .from_pins = true});
    reset_until(module, now + model->handshake.reset_time);
}

void reset_pin_changed(vfd *module, bool first_levels)
{
    struct link *link = &module->link;
    if (!is_held_in_reset(module)) {
        release(module);
        return;
    }
    link->reset_fell = module->board->now;
    link->edges_in_reset = 0;
    link->due[EVENT_RESET] = link->reset_fell + module->around.setup.model.limits.reset_low;
    clear_receivers(link);
    if (first_levels)
        reset_until(module, VFD_NEVER);
}

/* A few edges are the host setting up its pins. */
void reset_ignore_edges(vfd *module, vfd_pins changed)
{
    enum { MORE_THAN_SETUP = 8 };
    vfd_pins strobes = VFD_PIN_SIN | VFD_PIN_SCK | VFD_PIN_WR_N | VFD_PIN_E;
    int *edges = &module->link.edges_in_reset;
    if (changed & strobes && *edges < MORE_THAN_SETUP && ++*edges == MORE_THAN_SETUP)
        board_hint(module->board, "not-ready", module->link.received, NULL,
                   "the host is sending while /RESET is low, so the module hears none of it; take "
                   "/RESET high, or leave it unconnected, and wait for BUSY");
}
