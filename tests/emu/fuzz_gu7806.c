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
    struct fuzz_pair pair;
    if (size < FUZZ_HEADER || !fuzz_create_pair(&pair, data, "gu7806"))
        return 0;
    size_t unsent = FUZZ_HEADER;
    for (size_t i = FUZZ_HEADER; i + 2 < size; i++) {
        if (i < unsent || data[i] != 0x7F)
            continue;
        fuzz_send(&pair, data + unsent, i - unsent);
        act(pair.module, data[i + 1], data[i + 2], pair.flow);
        act(pair.reference, data[i + 1], data[i + 2], pair.flow);
        unsent = i + 3;
    }
    fuzz_send(&pair, data + unsent, size - unsent);
    fuzz_end_pair(&pair);
    return 0;
}
