#include "app/live/tx_queue.h"

#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

/* The spare share is for resets, which a sender with no room must still be able to add. */
enum { CAPACITY = (TX_SENDER_COUNT + 1) * TX_QUEUE_SHARE };

struct tx_item {
    uint8_t value;
    uint8_t sender;
    bool reset;
};

struct sender_state {
    size_t waiting;        /* bytes */
    uint64_t first_offset; /* of its present client's bytes */
    size_t reply_count;
    uint8_t replies[TX_QUEUE_REPLY_CAPACITY];
};

struct tx_queue {
    vfd *module;
    vfd_flow flow;
    vfd_listener listener;
    uint64_t sent;       /* bytes that have started on the link, from anyone */
    uint64_t executed;   /* the offset of the byte that the module executes next */
    vfd_time last_moved; /* when the head of the queue began to wait */
    enum tx_sender last_sender;
    struct sender_state senders[TX_SENDER_COUNT];
    size_t head, count, resets;
    struct tx_item ring[CAPACITY];
};

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct tx_queue *queue = context;
    if (transfer->action != VFD_RESET && transfer->action != VFD_READ)
        queue->sent = transfer->offset + 1;
}

static void on_step(void *context, const vfd_step *step)
{
    struct tx_queue *queue = context;
    if (step->role != VFD_ROLE_LOST)
        queue->executed = step->offset + 1;
}

/* A reply comes before the step of the byte that asked for it. */
static void on_reply(void *context, uint8_t byte)
{
    struct tx_queue *queue = context;
    struct sender_state *state = &queue->senders[queue->last_sender];
    if (queue->executed >= state->first_offset && state->reply_count < TX_QUEUE_REPLY_CAPACITY)
        state->replies[state->reply_count++] = byte;
}

struct tx_queue *tx_queue_new(vfd *module, vfd_flow flow)
{
    struct tx_queue *queue = calloc(1, sizeof *queue);
    if (!queue)
        return NULL;
    queue->module = module;
    queue->flow = flow;
    queue->listener = (vfd_listener){
        .context = queue, .transfer = on_transfer, .step = on_step, .reply = on_reply};
    vfd_add_listener(module, &queue->listener);
    return queue;
}

void tx_queue_free(struct tx_queue *queue)
{
    if (queue)
        vfd_remove_listener(queue->module, &queue->listener);
    free(queue);
}

vfd *tx_queue_module(const struct tx_queue *queue)
{
    return queue->module;
}

size_t tx_queue_waiting(const struct tx_queue *queue, enum tx_sender sender)
{
    return queue->senders[sender].waiting;
}

size_t tx_queue_room(const struct tx_queue *queue, enum tx_sender sender)
{
    return TX_QUEUE_SHARE - tx_queue_waiting(queue, sender);
}

bool tx_queue_is_empty(const struct tx_queue *queue)
{
    return queue->count == 0;
}

uint64_t tx_queue_next_offset(const struct tx_queue *queue)
{
    return queue->sent + queue->count - queue->resets;
}

/* The counter that this item is counted in. */
static size_t *counter_of(struct tx_queue *queue, struct tx_item item)
{
    return item.reset ? &queue->resets : &queue->senders[item.sender].waiting;
}

static void push(struct tx_queue *queue, struct tx_item item)
{
    if (queue->count == 0)
        queue->last_moved = vfd_now(queue->module);
    queue->ring[(queue->head + queue->count++) % CAPACITY] = item;
    ++*counter_of(queue, item);
}

static void pop(struct tx_queue *queue)
{
    --*counter_of(queue, queue->ring[queue->head]);
    queue->head = (queue->head + 1) % CAPACITY;
    queue->count--;
    queue->last_moved = vfd_now(queue->module);
}

/* A byte that is never sent gets no offset, so those behind it move down. */
static void discard(struct tx_queue *queue)
{
    for (size_t i = 0; i < TX_SENDER_COUNT; i++)
        if (!queue->ring[queue->head].reset && queue->senders[i].first_offset > queue->sent)
            queue->senders[i].first_offset--;
    pop(queue);
}

void tx_queue_add(struct tx_queue *queue, enum tx_sender sender, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && tx_queue_room(queue, sender) > 0; i++)
        push(queue, (struct tx_item){.value = bytes[i], .sender = (uint8_t)sender});
}

void tx_queue_add_reset(struct tx_queue *queue, enum tx_sender sender)
{
    if (queue->resets < TX_QUEUE_SHARE)
        push(queue, (struct tx_item){.sender = (uint8_t)sender, .reset = true});
}

void tx_queue_reset_now(struct tx_queue *queue)
{
    while (queue->count > 0)
        discard(queue);
    vfd_act(queue->module, VFD_RESET, 0, queue->flow, VFD_NEVER);
    vfd_advance(queue->module, vfd_get_status(queue->module).link_free);
}

static vfd_time reset_deadline(const struct tx_queue *queue)
{
    bool delays_a_reset = queue->resets > 0 && !queue->ring[queue->head].reset;
    return delays_a_reset ? queue->last_moved + TX_QUEUE_RESET_TIMEOUT : VFD_NEVER;
}

static bool send_head(struct tx_queue *queue, vfd_time until)
{
    struct tx_item item = queue->ring[queue->head];
    vfd_action action = item.reset ? VFD_RESET : VFD_BYTE;
    if (!vfd_act(queue->module, action, item.value, queue->flow, until))
        return false;
    queue->last_sender = item.sender;
    pop(queue);
    return true;
}

bool tx_queue_send(struct tx_queue *queue, vfd_time until)
{
    while (queue->count > 0) {
        vfd_time deadline = reset_deadline(queue);
        if (send_head(queue, time_max(time_min(until, deadline), vfd_now(queue->module))))
            continue;
        if (vfd_now(queue->module) < deadline)
            return false;
        while (!queue->ring[queue->head].reset)
            discard(queue);
    }
    return true;
}

vfd_time tx_queue_next_change(const struct tx_queue *queue)
{
    vfd_time change = time_min(vfd_next_change(queue->module), reset_deadline(queue));
    vfd_status status = vfd_get_status(queue->module);
    bool link_in_use = status.link_free > vfd_now(queue->module);
    if (link_in_use || (queue->count > 0 && !status.busy))
        change = time_min(change, status.link_free);
    return change;
}

bool tx_queue_is_drained(const struct tx_queue *queue)
{
    return queue->count == 0 && vfd_get_status(queue->module).link_free <= vfd_now(queue->module);
}

bool tx_queue_is_executed(const struct tx_queue *queue)
{
    return tx_queue_is_drained(queue) && vfd_get_status(queue->module).idle;
}

bool tx_queue_is_clear_to_send(const struct tx_queue *queue)
{
    return tx_queue_is_drained(queue) && !vfd_get_status(queue->module).busy;
}

size_t tx_queue_take_replies(struct tx_queue *queue, enum tx_sender sender, uint8_t *bytes,
                             size_t capacity)
{
    struct sender_state *state = &queue->senders[sender];
    size_t count = state->reply_count < capacity ? state->reply_count : capacity;
    memcpy(bytes, state->replies, count);
    state->reply_count -= count;
    memmove(state->replies, state->replies + count, state->reply_count);
    return count;
}

void tx_queue_drop_replies(struct tx_queue *queue, enum tx_sender sender)
{
    queue->senders[sender].reply_count = 0;
    queue->senders[sender].first_offset = tx_queue_next_offset(queue);
}
