/* The session has a module of its own, which is sent whole bytes. A snapshot of the live one would
 * not do as a checkpoint: a host that works the pins is nearly always in the middle of a byte. */
#include "app/live/follower.h"

#include <stdlib.h>

#include "app/session_internal.h"
#include "util/minmax.h"

enum { STORAGE_SIZE = 10 << 20 };

struct follower {
    struct session session;
    vfd_listener listener;
    struct trace_event event; /* the next to be played */
    vfd_time byte_time;
};

static enum trace_status read_event(void *context, struct trace_event *event, struct error *error)
{
    struct follower *follower = context;
    *event = follower->event;
    return seek_index_add(follower->session.index, event, error) ? TRACE_READY : TRACE_FAILED;
}

/* If memory runs out for a checkpoint, the past ends there. */
static void play(struct follower *follower, struct trace_event event)
{
    struct session *session = &follower->session;
    follower->event = event;
    session->failed = session->failed ||
                      sender_step(&session->sender, VFD_NEVER, &session->error) == SESSION_FAILED;
}

/* A host may choose the link until its first byte. */
static void follow_link(struct follower *follower)
{
    struct session *session = &follower->session;
    vfd_link link = vfd_get_info(session->followed)->link;
    int64_t byte_time = 0;
    if (link != vfd_get_info(session->sender.module)->link) {
        vfd_select_link(session->sender.module, link);
        session->failed |= !seek_index_begin_here(session->index, &session->error);
        follower->byte_time = 0;
    }
    if (!follower->byte_time && vfd_get_value(session->followed, "byte_time_ns", &byte_time))
        follower->byte_time = (vfd_time)byte_time;
}

/* A byte that a slow host clocks in is sent later and faster, so that it arrives when it did. */
static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct follower *follower = context;
    follow_link(follower);
    vfd_time duration = transfer->end - transfer->start;
    if (transfer->from_pins)
        duration = time_min(duration, follower->byte_time);
    play(follower, (struct trace_event){.kind = TRACE_MOMENT, .time = transfer->end - duration});
    play(follower, (struct trace_event){.kind = TRACE_ACTION,
                                        .action = transfer->action,
                                        .value = transfer->value,
                                        .time = time_max(duration, 1)});
}

static struct storage *open_ring(struct error *error)
{
    return storage_open_ring(STORAGE_SIZE, error);
}

struct follower *follower_open(vfd *module, struct error *error)
{
    struct follower *follower = error_if_null(calloc(1, sizeof *follower), error);
    if (!follower)
        return NULL;
    struct session *session = &follower->session;
    session->followed = module;
    session->options.environment.open_storage = open_ring;
    session->sender = (struct event_sender){.module = error_if_null(vfd_copy(module), error),
                                            .flow = VFD_FLOW_NONE, /* the times include each wait */
                                            .name = "the live run",
                                            .read = read_event,
                                            .context = follower};
    if (!session->sender.module || !seek_index_open(session, error)) {
        follower_close(follower);
        return NULL;
    }
    follower->listener = (vfd_listener){.context = follower, .transfer = on_transfer};
    vfd_add_listener(module, &follower->listener);
    return follower;
}

void follower_close(struct follower *follower)
{
    if (!follower)
        return;
    vfd_remove_listener(follower->session.followed, &follower->listener);
    seek_index_close(follower->session.index);
    vfd_destroy(follower->session.sender.module);
    free(follower);
}

struct session *follower_session(struct follower *follower)
{
    return &follower->session;
}
