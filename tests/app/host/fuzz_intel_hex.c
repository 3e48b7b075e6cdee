#include <stdlib.h>

#include "app/host/intel_hex.h"

/* The flash is small, so that records often lie across its end. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t flash[100];
    size_t used = 0;
    struct error error = {""};
    if (!intel_hex_read((const char *)data, size, "f.hex", flash, sizeof flash, &used, &error)) {
        if (!error.message[0])
            abort();
        return 0;
    }
    for (size_t i = used; i < sizeof flash; i++)
        if (flash[i] != 0xFF)
            abort();
    return 0;
}
