#include "tests/emu/fuzzing.h"

/* 7Fh escapes to the calls that plain bytes cannot reach. */
static void act(vfd *module, uint8_t what, uint8_t value, vfd_flow flow)
{
    if (what % 8 <= VFD_RESET)
        vfd_act(module, (vfd_action)(what % 8), value, flow, VFD_NEVER);
    else if (what % 8 == 5)
        vfd_port_drive(module, what, value);
    else if (what % 8 == 6)
        vfd_port_send(module, value, what & 8);
    else if (what & 8)
        vfd_bus_write(module, what & 16, value);
    else
        vfd_bus_read(module, what & 16);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vfd *module = size >= FUZZ_HEADER ? fuzz_create(data, "gu7806") : NULL;
    if (!module)
        return 0;
    vfd_flow flow = data[0] & 0x40 ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    for (size_t i = FUZZ_HEADER; i < size; i++) {
        if (data[i] == 0x7F && i + 2 < size) {
            act(module, data[i + 1], data[i + 2], flow);
            i += 2;
        } else {
            vfd_send(module, data + i, 1, flow, VFD_NEVER);
        }
    }
    fuzz_end(module);
    return 0;
}
