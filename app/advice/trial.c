#include "app/advice/trial.h"

#include <stdlib.h>

#include "app/event_sender.h"
#include "app/module_factory.h"
#include "util/minmax.h"

/* In edges that are played. The others are what a module, a byte and a skipped change cost. */
enum { MAX_WORK = 6000000, WORK_OF_TRIAL = 100, WORK_OF_BYTE = 8, SKIPS_IN_ONE = 16 };

static const struct {
    uint64_t bytes, events;
} limits[] = {[TRIAL_SHORT] = {40, 2400},
              [TRIAL_LONG] = {400, 24000},
              [TRIAL_WHOLE] = {UINT64_MAX, UINT64_MAX}};

static void release_module(struct bench_module *kept)
{
    vfd_destroy(kept->module);
    free(kept->fresh);
    kept->module = kept->fresh = NULL;
}

void bench_release(struct bench *bench)
{
    for (int i = 0; i < BENCH_MODULES; i++)
        release_module(&bench->modules[i]);
    bench->modules_made = 0;
}

static bool are_same(const struct jumpers *a, const struct jumpers *b)
{
    return a->model == b->model && a->link == b->link && a->bus == b->bus && a->level == b->level &&
           a->baud == b->baud && a->address == b->address;
}

static const struct bench_module *find_or_make(struct bench *bench, const struct jumpers *jumpers)
{
    for (size_t i = 0; i < bench->modules_made && i < BENCH_MODULES; i++)
        if (are_same(jumpers, &bench->modules[i].jumpers))
            return &bench->modules[i];
    struct bench_module *kept = &bench->modules[bench->modules_made++ % BENCH_MODULES];
    struct settings settings = settings_with_jumpers(bench->settings, jumpers);
    release_module(kept);
    kept->jumpers = *jumpers;
    kept->module = module_create(&settings, bench->environment, &(struct error){""});
    if (kept->module && (kept->fresh = malloc(vfd_snapshot_size(kept->module)))) {
        vfd_save(kept->module, kept->fresh);
        bench->work += WORK_OF_TRIAL + WORK_OF_BYTE * vfd_get_status(kept->module).received;
    } else {
        release_module(kept);
    }
    return kept;
}

vfd *bench_module(struct bench *bench, const struct jumpers *jumpers)
{
    return find_or_make(bench, jumpers)->module;
}

bool bench_is_spent(const struct bench *bench)
{
    return bench->work > MAX_WORK;
}

/* ---- The sample as a trace ---- */

struct sample_reader {
    const struct sample *sample;
    size_t next, count; /* of its changes or events */
    size_t next_byte;
    struct pin_levels levels;
    uint64_t most_bytes;
};

static enum trace_status read_change(void *context, struct trace_event *event, struct error *error)
{
    (void)error;
    struct sample_reader *reader = context;
    while (reader->next < reader->count) {
        const struct change *change = &reader->sample->changes[reader->next++];
        if (pin_levels_follow(&reader->levels, change->high, change->floating) ||
            reader->next == 1 || reader->next == reader->count) {
            *event = (struct trace_event){
                .kind = TRACE_PINS, .time = change->time, .pins = reader->levels.pins};
            return TRACE_READY;
        }
    }
    return TRACE_NEEDS_INPUT;
}

static enum trace_status read_event(void *context, struct trace_event *event, struct error *error)
{
    (void)error;
    struct sample_reader *reader = context;
    if (reader->next == reader->count)
        return TRACE_NEEDS_INPUT;
    memcpy(event, reader->sample->events.bytes + reader->next++ * sizeof *event, sizeof *event);
    if (trace_event_has_bytes(event->kind)) {
        event->bytes = (const uint8_t *)reader->sample->bytes.bytes + reader->next_byte;
        reader->next_byte += event->count;
        if (event->kind == TRACE_BYTES &&
            event->count > reader->most_bytes) { /* and the rest is not read */
            event->count = (size_t)reader->most_bytes;
            reader->next = 0;
            reader->count = 0;
        }
    }
    return TRACE_READY;
}

/* ---- Playing ---- */

/* Returns whether it has played all that the reader has, or up to `until`. */
static bool play(struct bench *bench, struct event_sender *sender, enum trial_length length,
                 vfd_time until, const struct scorer *scorer)
{
    enum { BETWEEN_COUNTS = 16 };
    uint64_t before = vfd_get_status(sender->module).received, events = 0;
    struct error ignored;
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING && events < limits[length].events &&
           !(length == TRIAL_WHOLE && scorer->has_heard_mistake) &&
           vfd_get_status(sender->module).received - before < limits[length].bytes)
        for (int i = 0; i < BETWEEN_COUNTS && status == SESSION_RUNNING; i++, events++)
            status = sender_step(sender, until, &ignored);
    bench->work +=
        WORK_OF_TRIAL + events + WORK_OF_BYTE * (vfd_get_status(sender->module).received - before);
    return status != SESSION_RUNNING;
}

/* Bytes that are still on their way count, unless the run itself stopped before they arrived. */
static void finish(const struct bench *bench, const struct event_sender *sender, bool played_all,
                   vfd_time until)
{
    const struct sample *sample = bench->sample;
    vfd *module = sender->module;
    bool has_ended = played_all && !sender->in_event && sample->how_it_ends == SAMPLE_ENDED;
    if (played_all && sample->how_it_ends == SAMPLE_STOPPED && until == VFD_NEVER)
        until = sender->state.origin + sample->end + sender->state.held_back;
    if (has_ended)
        has_ended = vfd_finish(module, time_min(until, VFD_TIME_LIMIT));
    if (!has_ended || until != VFD_NEVER) {
        vfd_time drained = vfd_get_status(module).link_free + 20 * VFD_MS;
        vfd_advance(module, played_all && until != VFD_NEVER ? until : time_min(drained, until));
        vfd_give_hints(module);
    }
}

struct score trial_run(struct bench *bench, const struct connection *connection,
                       enum trial_length length)
{
    const struct sample *sample = bench->sample;
    const struct bench_module *kept = find_or_make(bench, &connection->jumpers);
    vfd *module = kept->module;
    if (!module)
        return (struct score){0};
    vfd_restore(module, kept->fresh, vfd_snapshot_size(module));
    bool is_whole = length == TRIAL_WHOLE;
    size_t all = sample->count ? sample->count : sample->events.size / sizeof(struct trace_event);
    struct sample_reader reader = {.sample = sample,
                                   .count = is_whole || !sample->count ? all : bench->searched,
                                   .levels = pin_levels_begin(&connection->wires, module),
                                   .most_bytes = limits[length].bytes};
    struct event_sender sender = {.module = module,
                                  .flow = is_whole ? bench->settings.flow : VFD_FLOW_WAIT,
                                  .name = "",
                                  .read = sample->count ? read_change : read_event,
                                  .context = &reader,
                                  .state.origin = vfd_now(module)};
    vfd_time at = bench->settings.at;
    vfd_time until = at == VFD_NEVER || !is_whole ? VFD_NEVER : vfd_now(module) + at;
    struct scorer scorer;
    scorer_begin(&scorer, module);
    bool played_all = play(bench, &sender, length, until, &scorer) && reader.count == all;
    finish(bench, &sender, played_all && (is_whole || sample->how_it_ends == SAMPLE_ENDED), until);
    bench->work += reader.next / SKIPS_IN_ONE;
    return scorer_end(&scorer);
}
