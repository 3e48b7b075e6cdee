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
    const struct event_sender *sender;
    size_t next, count; /* of its changes or events */
    size_t next_byte;
    struct pin_levels levels;
    line_set held_high;
    uint64_t most_bytes;
};

static enum trace_status read_change(void *context, struct trace_event *event, struct error *error)
{
    (void)error;
    struct sample_reader *reader = context;
    while (reader->next < reader->count) {
        const struct change *change = &reader->sample->changes[reader->next++];
        const struct event_sender *sender = reader->sender;
        change_allow_delay(change, sender->module,
                           sender->state.origin + sender->state.held_back + change->time);
        reader->held_high &= ~change->high;
        if (pin_levels_follow(&reader->levels, change->high | reader->held_high,
                              change->floating) ||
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

/* Returns whether the input has ended. Levels that are cut off in a byte are not held any longer,
 * which would spoil that byte. */
static bool finish(const struct sample *sample, const struct event_sender *sender, bool played_all,
                   vfd_time until)
{
    vfd *module = sender->module;
    bool has_ended = played_all && !sender->in_event && sample->how_it_ends == SAMPLE_ENDED &&
                     vfd_finish(module, time_min(until, VFD_TIME_LIMIT));
    vfd_time end = vfd_get_status(module).link_free + 20 * VFD_MS;
    if (sample->count)
        end = played_all && sample->how_it_ends == SAMPLE_STOPPED
                  ? sender->state.origin + sender->state.held_back + sample->end
                  : vfd_now(module);
    if (until != VFD_NEVER && (has_ended || sender->in_event))
        end = until;
    else if (has_ended)
        return true;
    vfd_advance(module, time_max(time_min(end, until), vfd_now(module)));
    vfd_give_hints(module);
    return has_ended;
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
    if (connection->skips_first_rise)
        reader.held_high = only_line(connection->wires.lines[__builtin_ctz(VFD_PIN_SCK)]);
    struct event_sender sender = {.module = module,
                                  .flow = is_whole ? bench->settings.flow : VFD_FLOW_WAIT,
                                  .name = "",
                                  .read = sample->count ? read_change : read_event,
                                  .context = &reader,
                                  .state.origin = vfd_now(module)};
    reader.sender = &sender;
    vfd_time at = bench->settings.at;
    vfd_time until = at == VFD_NEVER || !is_whole ? VFD_NEVER : vfd_now(module) + at;
    struct scorer scorer;
    scorer_begin(&scorer, module);
    bool played_all = play(bench, &sender, length, until, &scorer) && reader.count == all;
    bool has_ended = finish(sample, &sender, played_all, until);
    bench->work += reader.next / SKIPS_IN_ONE;
    return scorer_end(&scorer, has_ended);
}

bool trial_begins_well(struct bench *bench, const struct wires *wires, bool needs_commands)
{
    struct score score = trial_run(bench, &(struct connection){.wires = *wires}, TRIAL_SHORT);
    return score_is_flawless(&score) && (score.commands || !needs_commands) &&
           (score_makes_sense(&score) || score.bytes >= limits[TRIAL_SHORT].bytes);
}
