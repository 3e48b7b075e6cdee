#include <stdlib.h>

#include "tests/emu/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_pair pair;
    if (size < FUZZ_HEADER || !fuzz_create_pair(&pair, data, "gu7000"))
        return 0;
    fuzz_send(&pair, data + FUZZ_HEADER, size - FUZZ_HEADER);
    if (pair.flow == VFD_FLOW_WAIT && vfd_get_status(pair.module).lost)
        abort();
    fuzz_end_pair(&pair);
    return 0;
}
