/* Seeking. While a session plays, this stores its events, and takes a bounded number of checkpoints
 * along them. A seek restores the nearest checkpoint into a second module and replays the stored
 * events from there, so the session's own module and listeners never go back. If the storage
 * keeps only the latest events, the timeline begins at the oldest checkpoint that it can serve. */
#include <stdlib.h>
#include <string.h>

#include "app/session_internal.h"

enum { MAX_CHECKPOINTS = 256, FIRST_SPACING = 4096, MAX_MARKERS = 65536 };

/* An event as it is stored. Its bytes follow it. */
struct record {
    uint64_t line;
    uint64_t amount; /* a time, or the count of bytes */
    vfd_pins pins;
    uint8_t kind, action, value, unused;
};

struct checkpoint {
    vfd_time time;
    uint64_t offset;   /* of the next record */
    uint64_t received; /* by the module */
    struct sender_state state;
    struct history history;
    max_align_t snapshot[];
};

struct seek_index {
    struct storage *storage; /* of the records */
    uint64_t size;

    /* Following the session. */
    const struct event_sender *source;
    vfd *marked;        /* the module whose diagnostics are the markers */
    bool brief_history; /* the checkpoints have none, as recording it means hearing each byte */
    struct history source_history;
    struct history_recorder source_recorder;
    vfd_listener marker_listener;
    struct checkpoint *checkpoints[MAX_CHECKPOINTS];
    size_t checkpoint_count;
    uint64_t events, spacing, due; /* a checkpoint is due when events plus bytes reach `due` */
    struct timeline_marker markers[MAX_MARKERS];
    size_t marker_count;

    /* Seeking. */
    struct event_sender sender;
    struct history history;
    struct history_recorder recorder;
    uint64_t offset; /* of the next record */
    bool ran_ahead;  /* past the last record, so a new one may be earlier than now */
    uint8_t bytes[TRACE_MAX_BYTES];
};

/* ---- Records ---- */

static bool read_next(struct seek_index *index, void *bytes, size_t count, struct error *error)
{
    if (!index->storage->read(index->storage, index->offset, bytes, count, error))
        return false;
    index->offset += count;
    return true;
}

static bool write_record(struct seek_index *index, const struct trace_event *event,
                         struct error *error)
{
    size_t count = trace_event_has_bytes(event->kind) ? event->count : 0;
    struct record record = {.line = event->line,
                            .amount = count ? count : event->time,
                            .pins = event->pins,
                            .kind = (uint8_t)event->kind,
                            .action = (uint8_t)event->action,
                            .value = event->value};
    if (!index->storage->append(index->storage, &record, sizeof record, error) ||
        (count && !index->storage->append(index->storage, event->bytes, count, error)))
        return false;
    index->size += sizeof record + count;
    return true;
}

static enum trace_status read_record(void *context, struct trace_event *event, struct error *error)
{
    struct seek_index *index = context;
    struct record record;
    if (index->offset == index->size)
        return TRACE_NEEDS_INPUT;
    if (!read_next(index, &record, sizeof record, error))
        return TRACE_FAILED;
    size_t count = trace_event_has_bytes(record.kind) ? (size_t)record.amount : 0;
    *event = (struct trace_event){.kind = (enum trace_event_kind)record.kind,
                                  .action = (vfd_action)record.action,
                                  .value = record.value,
                                  .pins = record.pins,
                                  .time = count ? 0 : record.amount,
                                  .bytes = index->bytes,
                                  .count = count,
                                  .line = record.line};
    bool read = count <= sizeof index->bytes
                    ? read_next(index, index->bytes, count, error)
                    : error_set(error, "the stored copy of the trace is damaged");
    return read ? TRACE_READY : TRACE_FAILED;
}

/* ---- Following the session ---- */

static void drop_every_other_checkpoint(struct seek_index *index)
{
    index->checkpoint_count /= 2;
    index->spacing *= 2;
    for (size_t i = 0; i < index->checkpoint_count; i++) {
        free(index->checkpoints[2 * i + 1]);
        index->checkpoints[i] = index->checkpoints[2 * i];
    }
}

static bool add_checkpoint(struct seek_index *index, uint64_t work, struct error *error)
{
    const vfd *module = index->source->module;
    struct checkpoint *checkpoint = malloc(sizeof *checkpoint + vfd_snapshot_size(module));
    if (!checkpoint)
        return error_set(error, "out of memory");
    *checkpoint = (struct checkpoint){vfd_now(module), index->size, vfd_get_status(module).received,
                                      index->source->state, index->source_history};
    vfd_save(module, checkpoint->snapshot);
    if (index->checkpoint_count == MAX_CHECKPOINTS)
        drop_every_other_checkpoint(index);
    index->checkpoints[index->checkpoint_count++] = checkpoint;
    index->due = work + index->spacing;
    return true;
}

static void drop_first_checkpoint(struct seek_index *index)
{
    vfd_time start = index->checkpoints[1]->time;
    free(index->checkpoints[0]);
    index->checkpoint_count--;
    for (size_t i = 0; i < index->checkpoint_count; i++)
        index->checkpoints[i] = index->checkpoints[i + 1];

    size_t old = 0;
    while (old < index->marker_count && index->markers[old].time < start)
        old++;
    index->marker_count -= old;
    memmove(index->markers, index->markers + old, index->marker_count * sizeof *index->markers);
}

bool seek_index_begin_here(struct seek_index *index, struct error *error)
{
    if (!add_checkpoint(index, index->events, error))
        return false;
    while (index->checkpoint_count > 1)
        drop_first_checkpoint(index);
    index->ran_ahead = true; /* so that the next seek restores it */
    return true;
}

bool seek_index_add(struct seek_index *index, const struct trace_event *event, struct error *error)
{
    uint64_t work = index->events++ + vfd_get_status(index->source->module).received;
    if ((work >= index->due && !add_checkpoint(index, work, error)) ||
        !write_record(index, event, error))
        return false;
    size_t capacity = index->storage->capacity;
    if (capacity && index->size - index->checkpoints[0]->offset > capacity)
        drop_first_checkpoint(index);
    return true;
}

static void add_marker(void *context, const vfd_diagnostic *diagnostic)
{
    struct seek_index *index = context;
    if (diagnostic->count == 1 && index->marker_count < MAX_MARKERS)
        index->markers[index->marker_count++] =
            (struct timeline_marker){vfd_now(index->marked), diagnostic->severity};
}

bool seek_index_open(struct session *session, struct error *error)
{
    struct seek_index *index = calloc(1, sizeof *index);
    if (!index)
        return error_set(error, "out of memory");
    storage_opener *open_storage = session->options.environment.open_storage;
    index->source = &session->sender;
    index->marked = session->followed ? session->followed : session->sender.module;
    index->spacing = FIRST_SPACING;
    index->sender = session->sender;
    index->sender.read = read_record;
    index->sender.context = index;
    if (!(index->sender.module = error_if_null(vfd_copy(session->sender.module), error)) ||
        !(index->storage = open_storage ? open_storage(error) : storage_open_memory(error)) ||
        !add_checkpoint(index, 0, error)) {
        seek_index_close(index);
        return false;
    }
    index->marker_listener = (vfd_listener){.context = index, .diagnostic = add_marker};
    index->brief_history = session->options.brief_history;
    if (!index->brief_history)
        history_attach(&index->source_recorder, session->sender.module, &index->source_history);
    vfd_add_listener(index->marked, &index->marker_listener);
    history_attach(&index->recorder, index->sender.module, &index->history);
    session->index = index;
    return true;
}

void seek_index_close(struct seek_index *index)
{
    if (!index)
        return;
    history_detach(&index->source_recorder);
    vfd_remove_listener(index->marked, &index->marker_listener);
    for (size_t i = 0; i < index->checkpoint_count; i++)
        free(index->checkpoints[i]);
    if (index->storage)
        index->storage->close(index->storage);
    vfd_destroy(index->sender.module);
    free(index);
}

/* ---- Seeking ---- */

struct timeline session_timeline(const struct session *session)
{
    const struct seek_index *index = session->index;
    struct timeline timeline = {.module = session->sender.module,
                                .length = vfd_now(session->sender.module),
                                .complete = session->done || session->failed};
    if (index) {
        timeline.module = index->sender.module;
        timeline.history = &index->history;
        timeline.start = index->checkpoints[0]->time;
        timeline.length = vfd_now(index->marked);
        timeline.markers = index->markers;
        timeline.marker_count = index->marker_count;
    }
    return timeline;
}

static void restore(struct seek_index *index, const struct checkpoint *checkpoint)
{
    vfd *module = index->sender.module;
    vfd_restore(module, checkpoint->snapshot, vfd_snapshot_size(module));
    index->sender.state = checkpoint->state;
    index->sender.in_event = false;
    index->history = checkpoint->history;
    index->offset = checkpoint->offset;
}

bool session_seek(struct session *session, vfd_time time, struct error *error)
{
    struct seek_index *index = session->index;
    if (!index)
        return error_set(error, "this session is not seekable");
    size_t nearest = index->checkpoint_count - 1;
    while (nearest > 0 && index->checkpoints[nearest]->time > time)
        nearest--;
    if (index->brief_history && nearest > 0) /* so that the replay itself gives some */
        nearest--;
    vfd_time now = vfd_now(index->sender.module);
    bool missed_events = (index->ran_ahead && index->offset < index->size) ||
                         index->offset < index->checkpoints[0]->offset;
    if (missed_events || now > time || now < index->checkpoints[nearest]->time)
        restore(index, index->checkpoints[nearest]);

    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING)
        status = sender_step(&index->sender, time, error);
    index->ran_ahead = status == SESSION_NEEDS_INPUT;
    if (index->ran_ahead || status == SESSION_DONE)
        vfd_advance(index->sender.module, time);
    return status != SESSION_FAILED;
}

struct step_search {
    vfd_time after, found;
};

static void on_step(void *context, const vfd_step *step)
{
    struct step_search *search = context;
    if (history_step_takes_effect(step) && step->time > search->after && step->time < search->found)
        search->found = step->time;
}

/* Only playing shows where the next command ends, so this plays past it and then seeks back. */
bool session_step(struct session *session, struct error *error)
{
    struct timeline timeline = session_timeline(session);
    struct step_search search = {vfd_now(timeline.module), timeline.length};
    if (!session_seek(session, search.after, error))
        return false;

    struct event_sender *sender = &session->index->sender;
    vfd_listener listener = {.context = &search, .step = on_step};
    enum session_status status = SESSION_RUNNING;
    vfd_add_listener(sender->module, &listener);
    while (status == SESSION_RUNNING && vfd_now(sender->module) < search.found)
        status = sender_step(sender, search.found, error);
    vfd_remove_listener(sender->module, &listener);
    return status != SESSION_FAILED && session_seek(session, search.found, error);
}

/* ---- Listing a part, which goes from one checkpoint to a later one ---- */

enum { LEAST_PART = 65536 }; /* bytes that the module receives */

/* The index of the checkpoint at which that part begins, or else their count. */
static size_t start_of_part(const struct seek_index *index, size_t number)
{
    size_t start = 0;
    for (size_t i = 1; number && i < index->checkpoint_count; i++) {
        if (index->checkpoints[i]->received - index->checkpoints[start]->received >= LEAST_PART) {
            start = i;
            number--;
        }
    }
    return number ? index->checkpoint_count : start;
}

bool session_get_part(const struct session *session, size_t number, struct session_part *part)
{
    const struct seek_index *index = session->index;
    size_t start = index ? start_of_part(index, number) : 0;
    if (!index || start == index->checkpoint_count)
        return false;
    *part =
        (struct session_part){index->checkpoints[start]->time, index->checkpoints[start]->received};
    return true;
}

/* Plays the records before `end`. Then it runs on, to list the bytes that are still buffered. */
static bool list_until(struct seek_index *index, uint64_t end, struct listing *listing,
                       struct error *error)
{
    struct event_sender *sender = &index->sender;
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING && (index->offset < end || sender->in_event)) {
        status = sender_step(sender, VFD_NEVER, error);
        listing_watch_reset(listing);
    }
    vfd *copy = status == SESSION_FAILED ? NULL : error_if_null(vfd_copy(sender->module), error);
    if (!copy)
        return false;
    listing_run_ahead(listing, copy);
    vfd_destroy(copy);
    return true;
}

bool session_list_part(struct session *session, size_t number, listing_printer *print,
                       struct writer *out, struct error *error)
{
    struct seek_index *index = session->index;
    if (!session_get_part(session, number, &(struct session_part){0}))
        return error_set(error, "the listing has no part %zu", number);
    size_t next = start_of_part(index, number + 1);
    uint64_t end = next < index->checkpoint_count ? index->checkpoints[next]->offset : index->size;
    vfd_time shown = vfd_now(index->sender.module);

    restore(index, index->checkpoints[start_of_part(index, number)]);
    struct listing *listing = listing_open(index->sender.module, index->sender.flow, print, out);
    bool listed = error_if_null(listing, error) && list_until(index, end, listing, error);
    listing_close(listing);
    index->ran_ahead = true;
    return listed && session_seek(session, shown, error);
}
