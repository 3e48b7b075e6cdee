/* Matches each transfer with its step, and hands both to the builder. */
#include "app/listing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/listing_builder.h"
#include "app/module_factory.h"

/* Lost bytes queue up behind those that wait in the module's buffer. Past this many, the waiting
 * ones are listed as not yet executed. */
enum { MAX_WAITING = 65536, MAX_REPEATS = 8 };

struct waiting {
    struct timed_item timed;
    bool resolved; /* no step is to come for it */
};

struct listing {
    vfd *module;
    const vfd *executing; /* that module, or the copy that runs ahead */
    vfd_flow flow;
    vfd_listener listener;
    struct builder builder;

    struct waiting queue[MAX_WAITING];
    uint64_t head, tail;
    vfd_time link_free, waited, byte_time;
    bool prefixed, reset_is_low, was_reset;
    bool was_fast; /* the last byte took less than the link's own time */

    /* A repeated diagnostic keeps the offset of its first occurrence, so these wait for the next
     * transfer or step, whose offset they take. */
    vfd_diagnostic repeats[MAX_REPEATS];
    size_t repeat_count;

    uint64_t ahead_offset; /* the bytes before this one have been run ahead */
    uint64_t ahead_count;
    vfd_diagnostic ahead[MAX_PENDING]; /* a ring: the diagnostics that were listed then */
};

static struct waiting *queued(struct listing *listing, uint64_t index)
{
    return &listing->queue[index % MAX_WAITING];
}

static void dequeue(struct listing *listing, const vfd_step *step)
{
    builder_add_item(&listing->builder, &queued(listing, listing->head++)->timed, step);
}

static void dequeue_resolved(struct listing *listing)
{
    while (listing->head < listing->tail && queued(listing, listing->head)->resolved)
        dequeue(listing, NULL);
}

static void add_repeats(struct listing *listing, uint64_t offset)
{
    for (size_t i = 0; i < listing->repeat_count; i++)
        builder_add_diagnostic(&listing->builder, offset, &listing->repeats[i]);
    listing->repeat_count = 0;
}

/* Time spent waiting for BUSY is not the host's choice, and a replay will spend it again. */
static vfd_time pause_before(struct listing *listing, const vfd_transfer *transfer)
{
    bool follows_at_once = transfer->start == listing->link_free && !transfer->from_pins;
    vfd_time waited = follows_at_once ? listing->waited : vfd_get_status(listing->module).waited;
    vfd_time earliest = listing->link_free + (waited - listing->waited);
    listing->waited = waited;
    listing->link_free = transfer->end;
    return transfer->start > earliest ? transfer->start - earliest : 0;
}

/* 0 on the async link, where no host can be faster. */
static vfd_time clocked_byte_time(const vfd *module)
{
    int64_t time = 0;
    if (vfd_get_info(module)->link != VFD_LINK_ASYNC)
        vfd_get_value(module, "byte_time_ns", &time);
    return (vfd_time)time;
}

static void enqueue(struct listing *listing, const vfd_transfer *transfer,
                    enum trace_event_kind kind)
{
    if (!listing->tail || !transfer->offset) /* the link can be selected until the first byte */
        listing->byte_time = clocked_byte_time(listing->module);
    else if (listing->head == listing->tail)
        listing->head = listing->tail = 0; /* the start of the ring stays in the cache */
    add_repeats(listing, transfer->offset);
    if (listing->tail - listing->head == MAX_WAITING)
        dequeue(listing, NULL);
    struct wire_item item = {.action = plainest_action(transfer, listing->prefixed),
                             .role = VFD_ROLE_COMMAND,
                             .value = transfer->value,
                             .kind = kind};
    vfd_time pause = pause_before(listing, transfer), length = transfer->end - transfer->start;
    bool is_reset = action_restarts(transfer->action);
    bool is_fast = !is_reset && length && length < listing->byte_time &&
                   !(transfer->from_pins && listing->flow == VFD_FLOW_WAIT);
    bool is_exact =
        is_fast || listing->was_fast || (pause && (is_reset || listing->flow == VFD_FLOW_NONE));
    listing->was_fast = is_fast;
    *queued(listing, listing->tail++) = (struct waiting){
        .timed = {item, transfer->offset, transfer->start, pause, is_exact,
                  kind == TRACE_RESET_RELEASE && listing->was_reset},
        .resolved = !is_executed(transfer->action),
    };
    listing->was_reset &= !is_reset;
    listing->prefixed = transfer->action == VFD_BYTE && transfer->value == COMMAND_PREFIX;
    dequeue_resolved(listing);
}

/* A reset from the pins is reported only once a valid pulse has ended, so it is merely noted here.
 * listing_watch_reset() lists the edges. */
static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct listing *listing = context;
    if (transfer->action == VFD_RESET && transfer->from_pins)
        listing->was_reset = true;
    else
        enqueue(listing, transfer, TRACE_ACTION);
}

void listing_watch_reset(struct listing *listing)
{
    const vfd *module = listing->module;
    bool reset_is_low = module_is_held_in_reset(module);
    if (reset_is_low == listing->reset_is_low)
        return;
    listing->reset_is_low = reset_is_low;
    vfd_transfer edge = {.action = VFD_RESET,
                         .offset = vfd_get_status(module).received,
                         .start = vfd_now(module),
                         .end = vfd_now(module)};
    enqueue(listing, &edge, reset_is_low ? TRACE_RESET_HOLD : TRACE_RESET_RELEASE);
}

static bool step_is_for(const vfd_step *step, const struct waiting *waiting)
{
    return !waiting->resolved && waiting->timed.offset == step->offset &&
           (waiting->timed.item.action == VFD_READ) == (step->action == VFD_READ);
}

/* The queue index of the byte that a step is about, or `tail` if there is none. An overrun loses
 * the newest byte, so that one is tried first. */
static uint64_t find_queued(struct listing *listing, const vfd_step *step)
{
    if (step->role == VFD_ROLE_LOST && listing->head < listing->tail &&
        step_is_for(step, queued(listing, listing->tail - 1)))
        return listing->tail - 1;
    for (uint64_t i = listing->head;
         i < listing->tail && queued(listing, i)->timed.offset <= step->offset; i++)
        if (step_is_for(step, queued(listing, i)))
            return i;
    return listing->tail;
}

static void on_step(void *context, const vfd_step *step)
{
    struct listing *listing = context;
    add_repeats(listing, step->offset);
    uint64_t index = find_queued(listing, step);
    if (index == listing->tail)
        return;
    queued(listing, index)->timed.item.role = step->role;
    if (step->role == VFD_ROLE_TEXT)
        queued(listing, index)->timed.item.character =
            vfd_get_character(listing->executing, step->value);
    queued(listing, index)->resolved = true;
    while (step->role != VFD_ROLE_LOST && listing->head <= index)
        dequeue(listing, listing->head == index ? step : NULL);
    dequeue_resolved(listing);
}

static bool was_listed_ahead(const struct listing *listing, const vfd_diagnostic *diagnostic)
{
    for (size_t i = 0; diagnostic->offset < listing->ahead_offset && i < MAX_PENDING; i++) {
        const vfd_diagnostic *listed = &listing->ahead[i];
        if (listed->offset == diagnostic->offset && listed->count == diagnostic->count &&
            strcmp(listed->code, diagnostic->code) == 0)
            return true;
    }
    return false;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct listing *listing = context;
    if (was_listed_ahead(listing, diagnostic))
        return;
    if (diagnostic->count == 1)
        builder_add_diagnostic(&listing->builder, diagnostic->offset, diagnostic);
    else if (listing->repeat_count < MAX_REPEATS && strcmp(diagnostic->code, "overrun") != 0)
        listing->repeats[listing->repeat_count++] = *diagnostic; /* overruns are listed as "lost" */
}

static void on_diagnostic_ahead(void *context, const vfd_diagnostic *diagnostic)
{
    struct listing *listing = context;
    if (diagnostic->offset >= listing->ahead_offset || was_listed_ahead(listing, diagnostic))
        return;
    on_diagnostic(listing, diagnostic);
    listing->ahead[listing->ahead_count++ % MAX_PENDING] = *diagnostic;
}

void listing_run_ahead(struct listing *listing, vfd *copy)
{
    vfd_listener listener = {
        .context = listing, .step = on_step, .diagnostic = on_diagnostic_ahead};
    listing->ahead_offset = vfd_get_status(copy).received;
    listing->executing = copy;
    vfd_add_listener(copy, &listener);
    while (listing->head < listing->tail && !vfd_get_status(copy).idle &&
           vfd_next_change(copy) < VFD_TIME_LIMIT)
        vfd_advance(copy, vfd_next_change(copy));
    vfd_remove_listener(copy, &listener);
    listing->executing = listing->module;
    if (listing->builder.is_complete)
        builder_end_entry(&listing->builder);
}

struct listing *listing_open(vfd *module, vfd_flow flow, listing_printer *print, struct writer *out)
{
    struct listing *listing = calloc(1, sizeof *listing);
    if (!listing)
        return NULL;
    listing->executing = listing->module = module;
    listing->flow = flow;
    listing->builder.print = print;
    listing->builder.out = out;
    listing->listener = (vfd_listener){
        .context = listing, .transfer = on_transfer, .step = on_step, .diagnostic = on_diagnostic};
    vfd_add_listener(module, &listing->listener);
    return listing;
}

void listing_close(struct listing *listing)
{
    if (!listing)
        return;
    vfd_remove_listener(listing->module, &listing->listener);
    while (listing->head < listing->tail)
        dequeue(listing, NULL);
    builder_flush_entries(&listing->builder);
    free(listing->builder.text.bytes);
    free(listing);
}
