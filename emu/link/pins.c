/* The pin interface: passes changes of the inputs to the links, and collects their outputs. */
#include "emu/link/internal.h"

static void dispatch_edges(vfd *module, vfd_pins before)
{
    const struct config *config = &module->env.config;
    vfd_pins changed = before ^ module->link.inputs;
    if (changed & config->info.link_inputs)
        vfd_expect_pin_setup(module);
    for (int i = 0; i < LINK_KINDS; i++)
        if (changed & (config->wiring[i].data | config->wiring[i].handshake))
            config->links[i]->on_pins(module, before);
}

/* A line that has never changed is taken to be unconnected, so the port is not told of it. */
static void drive_port(vfd *module, vfd_pins before)
{
    const struct port_ops *port = module->firmware->port;
    vfd_pins inputs = module->link.inputs;
    if ((before ^ inputs) & VFD_PIN_SIN)
        port->drive_line(module->base, VFD_PORT_RXD, is_high(inputs, VFD_PIN_SIN));
    if ((before ^ inputs) & VFD_PIN_HB)
        port->drive_line(module->base, VFD_PORT_HB, is_high(inputs, VFD_PIN_HB));
}

void vfd_set_pins(vfd *module, vfd_time at, vfd_pins inputs)
{
    struct link *link = &module->link;
    vfd_advance(module, at);

    bool first_levels = !link->pins_set && module->base->now == 0;
    vfd_pins before = link->inputs;
    link->pins_set = true;
    link->inputs = inputs &= module->env.config.info.inputs;
    if (inputs == before)
        return;

    if (has_port(module))
        drive_port(module, before);

    /* If other pins change together with /RESET, their edges are taken to come first. */
    if (!first_levels) {
        link->inputs ^= (before ^ inputs) & VFD_PIN_RESET_N;
        dispatch_edges(module, before);
        const struct link_ops *serial = module->env.config.links[SERIAL_LINK];
        if (before & ~inputs & VFD_PIN_RESET_N && serial && serial->before_reset)
            serial->before_reset(module);
        link->inputs = inputs;
    }
    if ((before ^ inputs) & VFD_PIN_RESET_N)
        vfd_link_on_reset_pin(module, first_levels);
    vfd_link_notify_pins(module, true);
}

vfd_pins vfd_get_inputs(const vfd *module)
{
    return module->link.inputs;
}

vfd_pins vfd_get_pins(vfd *module, vfd_time at)
{
    vfd_advance(module, at);
    return vfd_link_outputs(module);
}

bool vfd_starts_byte(const vfd *module, vfd_pins inputs)
{
    const struct config *config = &module->env.config;
    inputs &= config->info.inputs;
    if (!is_high(inputs & module->link.inputs, VFD_PIN_RESET_N) ||
        (!module->link.pins_set && module->base->now == 0))
        return false;
    for (int i = 0; i < LINK_KINDS; i++)
        if (config->links[i] && !module->link.disabled[i] &&
            config->links[i]->starts_byte(module, inputs))
            return true;
    return false;
}

vfd_pins vfd_link_outputs(const vfd *module)
{
    const struct config *config = &module->env.config;
    vfd_pins pins = 0;
    for (int i = 0; i < LINK_KINDS; i++)
        if (config->links[i])
            pins |= config->links[i]->outputs(module);
    pins &= config->info.outputs | VFD_PIN_DATA | VFD_PIN_DRIVING;
    return has_port(module) ? pins | (vfd_pins)vfd_port_levels(module) << VFD_PIN_PORT_SHIFT : pins;
}

/* A timing fault shows only with some bit patterns, so repeats this far apart are grouped. */
enum { GROUP_GAP = 64 };

void vfd_allow_delay(vfd *module, vfd_time delay)
{
    module->link.allowed_at = module->base->now;
    module->link.allowed_delay = delay;
}

void vfd_link_report_limit(vfd *module, const char *what, vfd_time since, vfd_time least,
                           uint64_t offset)
{
    const struct model *model = &module->env.config.model;
    const struct link *link = &module->link;
    vfd_time lasted = module->base->now - since;
    bool is_doubtful = since < link->allowed_at && least - lasted <= link->allowed_delay;
    struct diag_request request = is_doubtful
                                      ? HINT("tight-timing", offset, what)
                                      : MISTAKE("timing-violation", offset, GROUP_GAP, .key = what);
    if (vfd_diag_report_unworded(module->base, &request))
        return;
    struct strbuf source = {0};
    if (model->borrowed.limits && least != model->limits.reset_low)
        vfd_strbuf_add(&source, " (a limit borrowed from %s)", model->borrowed.limits);
    vfd_diag_report(
        module->base, request, "%s was %s, but must be at least %s%s; %sadd a delay there", what,
        vfd_strbuf_time(lasted).text, vfd_strbuf_time(least).text, source.text,
        is_doubtful ? "how long the host's calls take is only assumed, but to be safe " : "");
}

void vfd_link_report_part_byte(vfd *module, const char *cause, int bits)
{
    if (!is_held_in_reset(module))
        vfd_diag_report(module->base,
                        MISTAKE("framing-error", module->link.received, GROUP_GAP, .key = cause),
                        "%s after %d bit%s of a byte, which is dropped; let the transfer end first",
                        cause, bits, plural((uint64_t)bits));
}
