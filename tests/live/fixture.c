#include "tests/live/fixture.h"

#include <stdlib.h>

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct rig *rig = context;
    if (rig->wire_length < sizeof rig->wire - 1)
        rig->wire[rig->wire_length++] =
            (char)(transfer->action == VFD_RESET ? '!' : transfer->value);
}

void rig_open(struct rig *rig, const char *model, vfd_flow flow)
{
    *rig = (struct rig){.listener = {.context = rig, .transfer = on_transfer}};
    rig->module = vfd_create(&(vfd_config){.model = model}, NULL);
    if (!rig->module || !(rig->queue = tx_queue_new(rig->module, flow)))
        abort();
    vfd_add_listener(rig->module, &rig->listener);
}

void rig_close(struct rig *rig)
{
    tx_queue_free(rig->queue);
    vfd_destroy(rig->module);
}

void rig_settle(struct rig *rig)
{
    tx_queue_send(rig->queue, VFD_NEVER);
    vfd_finish(rig->module, VFD_NEVER);
}
