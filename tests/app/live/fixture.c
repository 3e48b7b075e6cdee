#include "tests/app/live/fixture.h"

#include <stdlib.h>

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct fixture *fixture = context;
    if (fixture->wire_length < sizeof fixture->wire - 1)
        fixture->wire[fixture->wire_length++] =
            (char)(transfer->action == VFD_RESET ? '!' : transfer->value);
}

void fixture_open(struct fixture *fixture, const char *model, vfd_flow flow)
{
    *fixture = (struct fixture){.listener = {.context = fixture, .transfer = on_transfer}};
    fixture->module = vfd_create(&(vfd_config){.model = model}, NULL);
    if (!fixture->module || !(fixture->queue = tx_queue_new(fixture->module, flow)))
        abort();
    vfd_add_listener(fixture->module, &fixture->listener);
}

void fixture_close(struct fixture *fixture)
{
    tx_queue_free(fixture->queue);
    vfd_destroy(fixture->module);
}

void fixture_finish(struct fixture *fixture)
{
    tx_queue_send(fixture->queue, VFD_NEVER);
    vfd_finish(fixture->module, VFD_NEVER);
}
