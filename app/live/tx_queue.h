/* The host's transmit queue: bytes and resets that clients have sent, waiting their turn on the
 * link. It also holds the module's replies until their client collects them. All of it is bounded.
 */
#ifndef APP_LIVE_TX_QUEUE_H
#define APP_LIVE_TX_QUEUE_H

#include "vfdemu.h"

struct feed;

enum sender { SENDER_PTY, SENDER_TCP, SENDER_RFC2217, SENDER_COUNT };

/* Each sender has its own share of the queue, so one that floods cannot shut out another. */
enum { FEED_SHARE = 65536, FEED_REPLY_CAPACITY = 4096 };

/* A reset keeps its place in the queue. But it is the host's way out of a long action, so when
 * BUSY has held the queue for this long, the bytes before a reset are given up. */
#define FEED_PATIENCE VFD_SECOND

/* NULL if memory has run out. */
struct feed *feed_new(vfd *module, vfd_flow flow);
void feed_free(struct feed *feed);
vfd *feed_module(const struct feed *feed);

size_t feed_waiting(const struct feed *feed, enum sender sender);
size_t feed_room(const struct feed *feed, enum sender sender);
bool feed_is_empty(const struct feed *feed);

/* The offset that the next byte to be added will have in diagnostics. */
uint64_t feed_next_offset(const struct feed *feed);

/* Add no more than there is room for. */
void feed_add(struct feed *feed, enum sender sender, const uint8_t *bytes, size_t count);
void feed_add_reset(struct feed *feed, enum sender sender);

/* The reset button: drops what is queued and resets the module at once. Time moves on to the end of
 * the pulse, which may follow a byte under way. */
void feed_reset_now(struct feed *feed);

/* Sends what can start by `until`. Returns false, with time at `until`, if some is left. */
bool feed_send(struct feed *feed, vfd_time until);

/* When the queue or the module next changes; VFD_NEVER when both are at rest. */
vfd_time feed_next_change(const struct feed *feed);

/* Whether the last byte has reached the module, and whether the module has done with it. */
bool feed_is_drained(const struct feed *feed);
bool feed_is_executed(const struct feed *feed);

/* CTS: whether a byte sent now would be safe. A client learns of BUSY later than a wire would tell
 * it, so this is false from the moment that a byte is queued. */
bool feed_is_clear_to_send(const struct feed *feed);

/* Replies go to whoever sent the latest byte. Takes at most `capacity`, and returns how many. */
size_t feed_take_replies(struct feed *feed, enum sender sender, uint8_t *bytes, size_t capacity);

#endif
