#include "app/listing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/module_factory.h"

/* ---- Gathering items, which come in the order of sending, into entries ---- */

enum { LONGEST_TEXT = 36, LONGEST_RUN = 12 }; /* bytes that fit before the comment */

/* Enough for the diagnostics of all the bytes in a full receive buffer. */
enum { MAX_PENDING = 512 };

static const vfd_time shortest_shown_pause = 100 * VFD_US;
static const vfd_time pause_that_ends_a_run = 10 * VFD_MS;

struct timed_item {
    struct wire_item item;
    uint64_t offset;
    vfd_time time;
    vfd_time pause; /* that the host made before it, apart from waiting for BUSY */
    bool is_exact;  /* a replay needs its exact time, however short the pause */
    bool resets;    /* it is the end of a pulse on /RESET that was long enough */
};

struct builder {
    listing_printer *print;
    struct writer *out;
    struct writer text; /* an entry is gathered here, as many small writes to a file are slow */
    struct listing_entry entry;
    bool is_run, is_complete;
    uint64_t command_offset, last_offset;
    vfd_time unshown_pause;

    size_t pending_count; /* of diagnostics whose entry has not ended yet */
    struct pending_diagnostic {
        uint64_t offset;
        vfd_diagnostic diagnostic;
    } pending[MAX_PENDING];
};

/* Whether the firmware gets it, and so gives it a step. */
static bool is_executed(vfd_action action)
{
    return !action_restarts(action) && action != VFD_STATUS;
}

static void copy_text(char *to, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memcpy(to, text, length);
    to[length] = '\0';
}

static bool is_repeat(const struct listing_entry *entry, const vfd_diagnostic *diagnostic)
{
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (diagnostic->count > 1 && strcmp(entry->diagnostics[i].code, diagnostic->code) == 0)
            return true;
    return false;
}

static void attach_diagnostics(struct builder *builder, uint64_t last_offset)
{
    struct listing_entry *entry = &builder->entry;
    size_t kept = 0;
    for (size_t i = 0; i < builder->pending_count; i++) {
        const struct pending_diagnostic *pending = &builder->pending[i];
        bool due = pending->offset <= last_offset;
        if (due && is_repeat(entry, &pending->diagnostic))
            continue;
        if (due && entry->diagnostic_count < LISTING_MAX_DIAGNOSTICS)
            entry->diagnostics[entry->diagnostic_count++] = pending->diagnostic;
        else if (kept++ != i)
            builder->pending[kept - 1] = *pending;
    }
    builder->pending_count = kept;
}

static void print_entry(struct builder *builder)
{
    struct listing_entry *entry = &builder->entry;
    builder->text.size = 0;
    builder->print(entry, builder->out->write ? &builder->text : builder->out);
    if (builder->text.size)
        writer_put(builder->out, builder->text.bytes, builder->text.size);
    builder->out->failed |= builder->text.failed;
    entry->item_count = entry->diagnostic_count = 0;
    *entry->name = *entry->detail = '\0';
}

/* Diagnostics that fit on no entry get entries of their own. */
static void print_remarks(struct builder *builder, uint64_t last_offset)
{
    struct listing_entry *entry = &builder->entry;
    for (attach_diagnostics(builder, last_offset); entry->diagnostic_count;
         attach_diagnostics(builder, last_offset)) {
        entry->offset = entry->diagnostics[0].offset;
        entry->visible = entry->executed = entry->time = entry->diagnostics[0].time;
        snprintf(entry->name, sizeof entry->name, "remark");
        print_entry(builder);
    }
}

static void end_entry(struct builder *builder)
{
    struct listing_entry *entry = &builder->entry;
    if (entry->item_count == 0)
        return;
    /* Resets and reads have the offset of the next byte, whose diagnostics are not theirs. */
    bool has_byte = is_executed(entry->items[0].action) && entry->items[0].action != VFD_READ;
    if (has_byte)
        attach_diagnostics(builder, builder->last_offset);
    print_entry(builder);
    if (has_byte)
        print_remarks(builder, builder->last_offset);
}

/* Text, padding and what was never executed are listed in runs, and all else by the command. */
static bool belongs_in_run(const struct timed_item *timed, const vfd_step *step)
{
    if (!step)
        return is_executed(timed->item.action);
    return step->last && step->command_offset == step->offset &&
           (step->role == VFD_ROLE_TEXT || step->role == VFD_ROLE_PADDING);
}

static bool continues_entry(const struct builder *builder, const struct timed_item *timed,
                            const vfd_step *step)
{
    const struct listing_entry *entry = &builder->entry;
    if (entry->item_count == 0 || entry->item_count == LISTING_MAX_ITEMS ||
        builder->is_run != belongs_in_run(timed, step))
        return false;
    if (timed->resets)
        return entry->items[0].kind == TRACE_RESET_HOLD;
    if (!builder->is_run)
        return step && !builder->is_complete && step->command_offset == builder->command_offset;
    vfd_role role = entry->items[0].role;
    return timed->item.role == role && timed->pause < pause_that_ends_a_run &&
           entry->item_count < (role == VFD_ROLE_TEXT ? LONGEST_TEXT : LONGEST_RUN);
}

static const char *default_name(const struct timed_item *timed, const vfd_step *step)
{
    static const char *const names[] = {
        [VFD_ROLE_TEXT] = "text",    [VFD_ROLE_COMMAND] = "no command",
        [VFD_ROLE_PAYLOAD] = "data", [VFD_ROLE_PADDING] = "padding",
        [VFD_ROLE_LOST] = "lost",
    };
    if (timed->item.action == VFD_POWER_CYCLE || timed->item.action == VFD_STATUS)
        return timed->item.action == VFD_STATUS ? "status read" : "power cycle";
    if (timed->item.action == VFD_RESET)
        return timed->item.kind == TRACE_RESET_HOLD      ? "/RESET goes low"
               : timed->item.kind == TRACE_RESET_RELEASE ? "/RESET goes high"
                                                         : "reset";
    return step || timed->item.role == VFD_ROLE_LOST ? names[timed->item.role] : "not yet executed";
}

static void begin_entry(struct builder *builder, const struct timed_item *timed,
                        const vfd_step *step)
{
    struct listing_entry *entry = &builder->entry;
    entry->offset = timed->offset;
    entry->executed = entry->time = timed->time;
    copy_text(entry->name, sizeof entry->name, default_name(timed, step));
    if (timed->item.action == VFD_STATUS)
        snprintf(entry->detail, sizeof entry->detail, "%s, address %02Xh",
                 timed->item.value & 0x80 ? "busy" : "ready", timed->item.value & 0x7F);
    builder->is_run = belongs_in_run(timed, step);
}

static void describe(struct listing_entry *entry, const vfd_step *step)
{
    if (step->name && strcmp(entry->name, step->name) != 0)
        copy_text(entry->name, sizeof entry->name, step->name);
    if (step->detail)
        copy_text(entry->detail, sizeof entry->detail, step->detail);
    else if (entry->item_count == 1 && step->command_offset < step->offset)
        snprintf(entry->detail, sizeof entry->detail, "continued");
}

/* The time to write before an item, or 0 for none. Unless it must be exact, it is written only once
 * the pauses add up to enough, and never inside a run. */
static vfd_time moment_to_show(struct builder *builder, const struct timed_item *timed)
{
    bool is_inside_run = builder->is_run && builder->entry.item_count;
    if (!timed->is_exact && (is_inside_run || builder->unshown_pause < shortest_shown_pause))
        return 0;
    builder->unshown_pause = 0;
    return timed->is_exact ? timed->time : timed->time - timed->time % VFD_US;
}

/* `step` is NULL for what the firmware has not seen: a reset, or a byte that is lost or waiting. */
static void add_item(struct builder *builder, const struct timed_item *timed, const vfd_step *step)
{
    struct listing_entry *entry = &builder->entry;
    builder->unshown_pause += timed->pause;
    if (!continues_entry(builder, timed, step)) {
        end_entry(builder);
        begin_entry(builder, timed, step);
    }
    entry->items[entry->item_count] = timed->item;
    entry->items[entry->item_count].moment = moment_to_show(builder, timed);
    entry->item_count++;
    entry->executed = step ? step->time : entry->executed;
    if (!builder->is_run || entry->item_count == 1)
        entry->visible = entry->executed;
    builder->last_offset = timed->offset;
    builder->is_complete = !step || step->last;
    builder->command_offset = step ? step->command_offset : timed->offset;
    if (step && !builder->is_run)
        describe(entry, step);
    if (timed->resets)
        snprintf(entry->name, sizeof entry->name, "reset");
}

static void flush_entries(struct builder *builder)
{
    end_entry(builder);
    print_remarks(builder, UINT64_MAX);
}

/* Puts a diagnostic on the entry that has the byte at `offset`. */
static void add_diagnostic(struct builder *builder, uint64_t offset,
                           const vfd_diagnostic *diagnostic)
{
    if (builder->pending_count == MAX_PENDING)
        flush_entries(builder);
    builder->pending[builder->pending_count++] = (struct pending_diagnostic){offset, *diagnostic};
}

/* ---- Matching each transfer with its step ---- */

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
    add_item(&listing->builder, &queued(listing, listing->head++)->timed, step);
}

static void dequeue_resolved(struct listing *listing)
{
    while (listing->head < listing->tail && queued(listing, listing->head)->resolved)
        dequeue(listing, NULL);
}

static void add_repeats(struct listing *listing, uint64_t offset)
{
    for (size_t i = 0; i < listing->repeat_count; i++)
        add_diagnostic(&listing->builder, offset, &listing->repeats[i]);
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
        add_diagnostic(&listing->builder, diagnostic->offset, diagnostic);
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
        end_entry(&listing->builder);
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
    flush_entries(&listing->builder);
    free(listing->builder.text.bytes);
    free(listing);
}
