/* The host's transmit queue: bytes and resets that clients have sent, waiting their turn on the
 * link. It also holds the module's replies until their client collects them. All of it is bounded.
 */
#ifndef APP_LIVE_TX_QUEUE_H
#define APP_LIVE_TX_QUEUE_H

#include "vfdemu.h"

struct tx_queue;

enum tx_sender {
    TX_SENDER_PTY,
    TX_SENDER_TCP,
    TX_SENDER_RFC2217,
    TX_SENDER_DEVICE,
    TX_SENDER_COUNT
};

/* Each sender has its own share of the queue, so one that floods cannot shut out another. */
enum { TX_QUEUE_SHARE = 65536, TX_QUEUE_REPLY_CAPACITY = 4096 };

/* A reset waits its turn in the queue. But a host uses one to abort a long action, so when BUSY
 * has held the queue for this long, the bytes before a reset are dropped. */
#define TX_QUEUE_RESET_TIMEOUT VFD_SECOND

/* NULL if memory has run out. */
struct tx_queue *tx_queue_new(vfd *module, vfd_flow flow);
void tx_queue_free(struct tx_queue *queue);
vfd *tx_queue_module(const struct tx_queue *queue);

size_t tx_queue_waiting(const struct tx_queue *queue, enum tx_sender sender);
size_t tx_queue_room(const struct tx_queue *queue, enum tx_sender sender);
bool tx_queue_is_empty(const struct tx_queue *queue);

/* The offset that the next byte to be added will have in diagnostics. */
uint64_t tx_queue_next_offset(const struct tx_queue *queue);

/* Add no more than there is room for. */
void tx_queue_add(struct tx_queue *queue, enum tx_sender sender, const uint8_t *bytes,
                  size_t count);
void tx_queue_add_reset(struct tx_queue *queue, enum tx_sender sender);

/* The reset button: drops what is queued and resets the module at once. Time moves on to the end of
 * the pulse, which may follow a byte under way. */
void tx_queue_reset_now(struct tx_queue *queue);

/* Sends what can start by `until`. Returns false, with time at `until`, if some is left. */
bool tx_queue_send(struct tx_queue *queue, vfd_time until);

/* When the queue or the module next changes; VFD_NEVER when both are at rest. */
vfd_time tx_queue_next_change(const struct tx_queue *queue);

/* Whether the last byte has reached the module, and whether the module has executed it. */
bool tx_queue_is_drained(const struct tx_queue *queue);
bool tx_queue_is_executed(const struct tx_queue *queue);

/* CTS: whether a byte sent now would be safe. A client learns of BUSY later than a wire would tell
 * it, so this is false from the moment that a byte is queued. */
bool tx_queue_is_clear_to_send(const struct tx_queue *queue);

/* Replies go to whoever sent the latest byte. Takes at most `capacity`, and returns how many. */
size_t tx_queue_take_replies(struct tx_queue *queue, enum tx_sender sender, uint8_t *bytes,
                             size_t capacity);

/* For a new client: drops the sender's replies, and those still to come for what it has queued. */
void tx_queue_drop_replies(struct tx_queue *queue, enum tx_sender sender);

#endif
