#include "app/live/tx_queue.h"

#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

/* The spare share is for resets, which a sender with no room must still be able to add. */
enum { CAPACITY = (SENDER_COUNT + 1) * FEED_SHARE };

struct entry {
    uint8_t value;
    uint8_t sender;
    bool reset;
};

struct account {
    size_t waiting; /* bytes */
    size_t reply_count;
    uint8_t replies[FEED_REPLY_CAPACITY];
};

struct feed {
    vfd *module;
    vfd_flow flow;
    vfd_listener listener;
    uint64_t sent;       /* bytes that have started on the link, from anyone */
    vfd_time last_moved; /* since when the head of the queue has been waiting */
    enum sender last_sender;
    struct account accounts[SENDER_COUNT];
    size_t head, count, resets;
    struct entry ring[CAPACITY];
};

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct feed *feed = context;
    if (transfer->action != VFD_RESET && transfer->action != VFD_READ)
        feed->sent = transfer->offset + 1;
}

static void on_reply(void *context, uint8_t byte)
{
    struct feed *feed = context;
    struct account *account = &feed->accounts[feed->last_sender];
    if (account->reply_count < FEED_REPLY_CAPACITY)
        account->replies[account->reply_count++] = byte;
}

struct feed *feed_new(vfd *module, vfd_flow flow)
{
    struct feed *feed = calloc(1, sizeof *feed);
    if (!feed)
        return NULL;
    feed->module = module;
    feed->flow = flow;
    feed->listener = (vfd_listener){.context = feed, .transfer = on_transfer, .reply = on_reply};
    vfd_add_listener(module, &feed->listener);
    return feed;
}

void feed_free(struct feed *feed)
{
    if (feed)
        vfd_remove_listener(feed->module, &feed->listener);
    free(feed);
}

vfd *feed_module(const struct feed *feed)
{
    return feed->module;
}

size_t feed_waiting(const struct feed *feed, enum sender sender)
{
    return feed->accounts[sender].waiting;
}

size_t feed_room(const struct feed *feed, enum sender sender)
{
    return FEED_SHARE - feed_waiting(feed, sender);
}

bool feed_is_empty(const struct feed *feed)
{
    return feed->count == 0;
}

uint64_t feed_next_offset(const struct feed *feed)
{
    return feed->sent + feed->count - feed->resets;
}

/* The count of waiting entries of this one's kind. */
static size_t *tally_of(struct feed *feed, struct entry entry)
{
    return entry.reset ? &feed->resets : &feed->accounts[entry.sender].waiting;
}

static void push(struct feed *feed, struct entry entry)
{
    if (feed->count == 0)
        feed->last_moved = vfd_now(feed->module);
    feed->ring[(feed->head + feed->count++) % CAPACITY] = entry;
    ++*tally_of(feed, entry);
}

static void pop(struct feed *feed)
{
    --*tally_of(feed, feed->ring[feed->head]);
    feed->head = (feed->head + 1) % CAPACITY;
    feed->count--;
    feed->last_moved = vfd_now(feed->module);
}

void feed_add(struct feed *feed, enum sender sender, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && feed_room(feed, sender) > 0; i++)
        push(feed, (struct entry){.value = bytes[i], .sender = (uint8_t)sender});
}

void feed_add_reset(struct feed *feed, enum sender sender)
{
    if (feed->resets < FEED_SHARE)
        push(feed, (struct entry){.sender = (uint8_t)sender, .reset = true});
}

void feed_reset_now(struct feed *feed)
{
    while (feed->count > 0)
        pop(feed);
    vfd_act(feed->module, VFD_RESET, 0, feed->flow, VFD_NEVER);
    vfd_advance(feed->module, vfd_get_status(feed->module).link_free);
}

static vfd_time end_of_patience(const struct feed *feed)
{
    bool holds_up_a_reset = feed->resets > 0 && !feed->ring[feed->head].reset;
    return holds_up_a_reset ? feed->last_moved + FEED_PATIENCE : VFD_NEVER;
}

static bool send_head(struct feed *feed, vfd_time until)
{
    struct entry entry = feed->ring[feed->head];
    vfd_action action = entry.reset ? VFD_RESET : VFD_BYTE;
    if (!vfd_act(feed->module, action, entry.value, feed->flow, until))
        return false;
    feed->last_sender = entry.sender;
    pop(feed);
    return true;
}

bool feed_send(struct feed *feed, vfd_time until)
{
    while (feed->count > 0) {
        vfd_time patience = end_of_patience(feed);
        if (send_head(feed, later(earlier(until, patience), vfd_now(feed->module))))
            continue;
        if (vfd_now(feed->module) < patience)
            return false;
        while (!feed->ring[feed->head].reset)
            pop(feed);
    }
    return true;
}

vfd_time feed_next_change(const struct feed *feed)
{
    vfd_time change = earlier(vfd_next_change(feed->module), end_of_patience(feed));
    vfd_status status = vfd_get_status(feed->module);
    bool link_in_use = status.link_free > vfd_now(feed->module);
    if (link_in_use || (feed->count > 0 && !status.busy))
        change = earlier(change, status.link_free);
    return change;
}

bool feed_is_drained(const struct feed *feed)
{
    return feed->count == 0 && vfd_get_status(feed->module).link_free <= vfd_now(feed->module);
}

bool feed_is_executed(const struct feed *feed)
{
    return feed_is_drained(feed) && vfd_get_status(feed->module).idle;
}

bool feed_is_clear_to_send(const struct feed *feed)
{
    return feed_is_drained(feed) && !vfd_get_status(feed->module).busy;
}

size_t feed_take_replies(struct feed *feed, enum sender sender, uint8_t *bytes, size_t capacity)
{
    struct account *account = &feed->accounts[sender];
    size_t count = account->reply_count < capacity ? account->reply_count : capacity;
    memcpy(bytes, account->replies, count);
    account->reply_count -= count;
    memmove(account->replies, account->replies + count, account->reply_count);
    return count;
}
