#include "emu/link/outputs.h"

#include "emu/link/bus.h"
#include "emu/link/busy.h"
#include "emu/link/transmitter.h"

vfd_pins outputs_now(const vfd *module)
{
    const struct setup *setup = &module->around.setup;
    vfd_pins pins = 0;
    if (busy_line_is_up(module, false))
        pins |= VFD_PIN_SBUSY;
    if (busy_line_is_up(module, true))
        pins |= VFD_PIN_PBUSY;
    if (setup->has_rs && transmitter_level(module))
        pins |= VFD_PIN_SOUT;
    if (setup->serial == VFD_LINK_ASYNC && setup->info.level == VFD_LEVEL_RS232)
        pins ^= VFD_PIN_SBUSY | VFD_PIN_SOUT;
    return (pins & setup->info.outputs) | bus_outputs(module);
}

vfd_time outputs_next_edge(const vfd *module)
{
    return earlier(next_busy_edge(module),
                   earlier(bus_next_edge(module), transmitter_next_edge(module)));
}
