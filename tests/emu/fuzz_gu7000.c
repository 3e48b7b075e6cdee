/* Also checks that the fast path leaves the same state as bytes sent singly. */
#include <stdlib.h>

#include "tests/emu/fuzzing.h"

static bool agree(const vfd *one, const vfd *other)
{
    vfd_status a = vfd_get_status(one), b = vfd_get_status(other);
    return vfd_now(one) == vfd_now(other) && vfd_next_change(one) == vfd_next_change(other) &&
           a.received == b.received && a.lost == b.lost && a.buffered == b.buffered &&
           a.peak_buffered == b.peak_buffered && a.waited == b.waited && a.busy == b.busy &&
           a.cursor_x == b.cursor_x && a.cursor_y == b.cursor_y;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vfd *whole = size >= FUZZ_HEADER ? fuzz_create(data, "gu7000") : NULL;
    if (!whole)
        return 0;
    vfd *single = fuzz_create((uint8_t[]){data[0] & 0x7F, data[1], data[2], data[3]}, "gu7000");
    vfd_flow flow = data[0] & 0x40 ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    size_t sent = vfd_send(whole, data + FUZZ_HEADER, size - FUZZ_HEADER, flow, VFD_NEVER);
    for (size_t i = FUZZ_HEADER; i < size; i++)
        sent -= vfd_send(single, data + i, 1, flow, VFD_NEVER);
    if (sent || !agree(whole, single) || (flow == VFD_FLOW_WAIT && vfd_get_status(whole).lost))
        abort();
    vfd_destroy(single);
    fuzz_end(whole);
    return 0;
}
