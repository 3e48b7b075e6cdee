/* Moves a live module's time forward, to wherever its caller's clock has got to. On the way it
 * sends what is in the transmit queue, runs an emulated host, and stops for each sample. */
#ifndef LIVE_CLOCK_H
#define LIVE_CLOCK_H

#include "app/live/tx_queue.h"

/* Something that drives the module directly, in emulated time: the demo's tour, or a simulator. */
struct live_host {
    bool (*run)(void *context, vfd_time until); /* false once it has ended */
    void *context;
    bool interruptible; /* a reset, or the first byte from a client, removes it */
};

/* Set `queue`, and optionally the host and the sampler. Zero the rest. */
struct live_clock {
    struct tx_queue *queue;
    const struct live_host *host;
    bool host_has_ended;

    /* For an animation: `sample` is called when time reaches what `next_sample` returns. */
    vfd_time (*next_sample)(void *sampler);
    void (*sample)(void *sampler);
    void *sampler;
};

/* Leaves time at `until`, unless a reset has already taken it further. */
void live_clock_advance(struct live_clock *clock, vfd_time until);

/* These do not run the host. They stop early and return true: the first once the queue is empty,
 * the second once the module has also executed all of it. */
bool live_clock_send(struct live_clock *clock, vfd_time until);
bool live_clock_finish(struct live_clock *clock, vfd_time until);

/* The user's reset button: see tx_queue_reset_now(). */
void live_clock_reset(struct live_clock *clock);

/* When it is next worth advancing; VFD_NEVER if nothing will change. */
vfd_time live_clock_next_change(const struct live_clock *clock);

#endif
