/* The far side of the 7806's port. On other modules nothing is there. */
#include "emu/gu7806/internal.h"
#include "emu/link/link.h"

static bool has_port(const vfd *module)
{
    return module->env.config.model.command_set == GU7806;
}

void vfd_port_drive(vfd *module, uint8_t lines, uint8_t levels)
{
    if (has_port(module))
        vfd_gu7806_port_drive(module->base, lines, levels);
}

uint8_t vfd_port_levels(const vfd *module)
{
    return has_port(module) ? vfd_gu7806_port_levels(module->base) : 0;
}

void vfd_port_send(vfd *module, uint8_t byte, bool corrupt)
{
    if (has_port(module))
        vfd_gu7806_port_receive(module->base, byte, corrupt);
}
