#include <stdlib.h>

#include "tests/emu/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vfd *module = size >= FUZZ_HEADER ? fuzz_create(data, "gu7000") : NULL;
    if (!module)
        return 0;
    vfd_flow flow = data[0] & 0x40 ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    vfd_send(module, data + FUZZ_HEADER, size - FUZZ_HEADER, flow, VFD_NEVER);
    if (flow == VFD_FLOW_WAIT && vfd_get_status(module).lost)
        abort();
    fuzz_end(module);
    return 0;
}
