#include "app/listing.h"

#include <stdlib.h>
#include <string.h>

#include "app/listing_builder.h"
#include "formats/trace/event.h"

/* Lost bytes queue up behind those that wait in the module's buffer. Past this many, the waiting
 * ones are listed as not yet executed. */
enum { MAX_WAITING = 65536, MAX_REPEATS = 8 };

struct waiting {
    struct sent sent;
    bool settled; /* no step is to come for it */
};

struct listing {
    vfd *module;
    vfd_listener listener;
    struct composer composer;

    struct waiting queue[MAX_WAITING];
    uint64_t head, tail;
    vfd_time link_free, waited;
    bool prefixed;

    /* A repeated diagnostic has the offset of its first time; this time it is about what comes
     * next. */
    vfd_diagnostic repeats[MAX_REPEATS];
    size_t repeat_count;
};

static struct waiting *place(struct listing *listing, uint64_t index)
{
    return &listing->queue[index % MAX_WAITING];
}

static void pass_on(struct listing *listing, const vfd_step *step)
{
    composer_add(&listing->composer, &place(listing, listing->head++)->sent, step);
}

static void pass_on_settled(struct listing *listing)
{
    while (listing->head < listing->tail && place(listing, listing->head)->settled)
        pass_on(listing, NULL);
}

static void place_repeats(struct listing *listing, uint64_t offset)
{
    for (size_t i = 0; i < listing->repeat_count; i++)
        composer_note(&listing->composer, offset, &listing->repeats[i]);
    listing->repeat_count = 0;
}

/* Time spent waiting for BUSY is not the host's choice, and a replay will spend it again. */
static vfd_time pause_before(struct listing *listing, const vfd_transfer *transfer)
{
    vfd_time waited = vfd_get_status(listing->module).waited;
    vfd_time earliest = listing->link_free + (waited - listing->waited);
    listing->waited = waited;
    listing->link_free = transfer->end;
    return transfer->start > earliest ? transfer->start - earliest : 0;
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct listing *listing = context;
    place_repeats(listing, transfer->offset);
    if (listing->tail - listing->head == MAX_WAITING)
        pass_on(listing, NULL);
    struct symbol symbol = {plainest_action(transfer, listing->prefixed), VFD_ROLE_COMMAND,
                            transfer->value};
    *place(listing, listing->tail++) = (struct waiting){
        .sent = {symbol, transfer->offset, transfer->start, pause_before(listing, transfer)},
        .settled = transfer->action == VFD_RESET,
    };
    listing->prefixed = transfer->action == VFD_BYTE && transfer->value == COMMAND_PREFIX;
    pass_on_settled(listing);
}

static bool is_for(const vfd_step *step, const struct waiting *waiting)
{
    return !waiting->settled && waiting->sent.offset == step->offset &&
           (waiting->sent.symbol.action == VFD_READ) == (step->action == VFD_READ);
}

/* The step is for the newest byte if that overran the buffer, and otherwise for an old one. */
static uint64_t find(struct listing *listing, const vfd_step *step)
{
    if (step->role == VFD_ROLE_LOST && listing->head < listing->tail &&
        is_for(step, place(listing, listing->tail - 1)))
        return listing->tail - 1;
    for (uint64_t i = listing->head;
         i < listing->tail && place(listing, i)->sent.offset <= step->offset; i++)
        if (is_for(step, place(listing, i)))
            return i;
    return listing->tail;
}

static void on_step(void *context, const vfd_step *step)
{
    struct listing *listing = context;
    place_repeats(listing, step->offset);
    uint64_t index = find(listing, step);
    if (index == listing->tail)
        return;
    place(listing, index)->sent.symbol.role = step->role;
    place(listing, index)->settled = true;
    while (step->role != VFD_ROLE_LOST && listing->head <= index)
        pass_on(listing, listing->head == index ? step : NULL);
    pass_on_settled(listing);
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct listing *listing = context;
    if (diagnostic->count == 1)
        composer_note(&listing->composer, diagnostic->offset, diagnostic);
    else if (listing->repeat_count < MAX_REPEATS && strcmp(diagnostic->code, "overrun") != 0)
        listing->repeats[listing->repeat_count++] = *diagnostic; /* "lost" says enough of those */
}

struct listing *listing_open(vfd *module, entry_printer *print, struct writer *out)
{
    struct listing *listing = calloc(1, sizeof *listing);
    if (!listing)
        return NULL;
    listing->module = module;
    listing->composer.print = print;
    listing->composer.out = out;
    listing->listener = (vfd_listener){
        .context = listing, .transfer = on_transfer, .step = on_step, .diagnostic = on_diagnostic};
    vfd_add_listener(module, &listing->listener);
    return listing;
}

bool listing_close(struct listing *listing)
{
    vfd_remove_listener(listing->module, &listing->listener);
    while (listing->head < listing->tail)
        pass_on(listing, NULL);
    composer_finish(&listing->composer);
    bool whole = !listing->composer.failed;
    free(listing);
    return whole;
}
