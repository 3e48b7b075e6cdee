/* Any bytes from a telnet client. The first says how they are split, and whether it ever reads. */
#include <stdlib.h>

#include "app/live/rfc2217.h"
#include "tests/app/live/fixture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    size_t piece = (data[0] & 0x3FU) + 1;
    bool reads = data[0] & 0x40;

    struct fixture fixture;
    fixture_open(&fixture, data[0] & 0x80 ? "gu128x32f-7806a" : NULL, VFD_FLOW_WAIT);
    struct serial_port port = serial_port_new(fixture.queue, TX_SENDER_RFC2217, SERIAL_RTS);
    struct outbox outbox = {.count = reads ? 0 : OUTBOX_CAPACITY - 100};
    struct rfc2217 telnet;
    rfc2217_begin(&telnet, &port, &outbox);

    for (size_t at = 1; at < size; at += piece) {
        rfc2217_receive(&telnet, data + at, size - at < piece ? size - at : piece);
        tx_queue_send(fixture.queue, vfd_now(fixture.module) + 100 * VFD_MS);
        rfc2217_flush(&telnet);
        if (outbox.count > OUTBOX_CAPACITY)
            abort();
        if (reads)
            outbox.count = 0;
    }
    fixture_close(&fixture);
    return 0;
}
