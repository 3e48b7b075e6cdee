#include "app/advice/capture_adviser.h"

#include <stdlib.h>

#include "app/advice/search.h"
#include "util/minmax.h"

static bool is_waveform(const struct capture_adviser *adviser)
{
    return adviser->lines.names.count;
}

static struct bench bench_of(const struct capture_adviser *adviser, size_t most_searched)
{
    return (struct bench){.sample = &adviser->sample,
                          .settings = adviser->settings,
                          .environment = adviser->environment,
                          .searched = (size_t)time_min(adviser->sample.count, most_searched)};
}

void adviser_release(struct capture_adviser *adviser)
{
    sample_release(&adviser->sample);
    free(adviser->file_lines.bytes);
}

/* ---- Keeping the start ---- */

/* While pins are open, a name such as `clk` is not enough to keep a line that only ticks. */
static line_set sure_lines(const struct trace_lines *lines)
{
    line_set sure = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (lines->is_complete || lines->chosen >> bit & 1)
            sure |= only_line(lines->wires.lines[bit]);
    return sure;
}

/* A system clock would soon fill the sample, so it is taken out, and no longer read. */
static bool drop_free_running(struct capture_adviser *adviser)
{
    struct sample *sample = &adviser->sample;
    line_set dropped = sample_free_running(sample, sample->count) & ~sure_lines(&adviser->lines);
    uint64_t *file_lines = (void *)adviser->file_lines.bytes;
    size_t kept = 0;
    if (!dropped)
        return false;
    for (size_t i = 0; i < sample->count; i++) {
        sample->changes[kept] = sample->changes[i];
        sample->changes[kept].high &= ~dropped;
        if (adviser->ahead)
            file_lines[kept] = file_lines[i];
        kept += !kept || sample->changes[kept].high != sample->changes[kept - 1].high;
    }
    sample->count = kept;
    adviser->ahead = adviser->ahead ? kept : 0;
    adviser->file_lines.size = adviser->ahead * sizeof *file_lines;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (line_is_in(dropped, adviser->lines.wires.lines[bit]))
            adviser->lines.wires.lines[bit] = NO_LINE;
    adviser->ignored |= dropped;
    trace_ignore_lines(adviser->trace, dropped);
    return true;
}

static bool keep_change(struct capture_adviser *adviser, const struct trace_event *event)
{
    return sample_add_change(
        &adviser->sample,
        (struct change){.time = event->time, .high = event->pins & ~adviser->ignored});
}

static void stop_keeping(struct capture_adviser *adviser)
{
    adviser->keeps_sample = false;
    adviser->sample.how_it_ends = SAMPLE_CUT;
    if (is_waveform(adviser))
        trace_ignore_lines(adviser->trace, ~adviser->levels.wired);
}

/* Once a waveform has begun well, no other wiring or rate will be suggested. */
static bool has_begun_well(const struct capture_adviser *adviser)
{
    struct bench bench = bench_of(adviser, SAMPLE_START);
    bool is_well = trial_begins_well(&bench, &adviser->lines.wires, false);
    bench_release(&bench);
    return is_well;
}

static void keep(struct capture_adviser *adviser, const struct trace_event *event)
{
    struct sample *sample = &adviser->sample;
    if (event->kind == TRACE_END) {
        sample->how_it_ends = SAMPLE_ENDED;
        return;
    }
    bool was_kept =
        is_waveform(adviser) ? keep_change(adviser, event) : sample_add_event(sample, event);
    if (!was_kept ||
        (sample->count == SAMPLE_START && !drop_free_running(adviser) && has_begun_well(adviser)))
        stop_keeping(adviser);
}

/* ---- Finding the pins ---- */

static enum trace_status read_ahead(struct capture_adviser *adviser)
{
    while (!adviser->has_ended && adviser->sample.count < adviser->next_look) {
        struct trace_event event;
        enum trace_status status = trace_read(adviser->trace, &event, &adviser->failure);
        if (status == TRACE_NEEDS_INPUT)
            return status;
        adviser->has_ended = status == TRACE_FAILED || event.kind == TRACE_END;
        if (adviser->has_ended) {
            adviser->sample.how_it_ends = status == TRACE_FAILED ? SAMPLE_CUT : SAMPLE_ENDED;
            break;
        }
        *adviser->failure.message = '\0';
        writer_put(&adviser->file_lines, &event.line, sizeof event.line);
        if (adviser->file_lines.failed || !keep_change(adviser, &event))
            return error_set(&adviser->failure, "out of memory"), TRACE_FAILED;
        if (++adviser->ahead == SAMPLE_START)
            drop_free_running(adviser);
    }
    if (adviser->sample.how_it_ends != SAMPLE_CUT)
        *adviser->failure.message = '\0';
    return TRACE_READY;
}

static void write_options(const struct capture_adviser *adviser, struct connection connection,
                          struct writer *out)
{
    struct option_words options;
    struct wires given = no_wires();
    for (vfd_pins pins = adviser->lines.chosen; pins; pins &= pins - 1)
        *wire_of(&given, pins) = *wire_of(&connection.wires, pins);
    connection_to_options(&connection, &given, &adviser->lines.names, &options);
    option_words_write(&options, out);
}

static void note_found(const struct capture_adviser *adviser, const struct connection *found)
{
    if (!writer_begin_note(adviser->notes, trace_name(adviser->trace)))
        return;
    writer_puts(adviser->notes, "the pins were found by trial: ");
    write_options(adviser, *found, adviser->notes);
    writer_putc(adviser->notes, '\n');
}

static enum trace_status fail_to_find(const struct capture_adviser *adviser,
                                      const struct connection *start, struct error *error)
{
    struct bench bench = bench_of(adviser, SAMPLE_SEARCHED);
    struct search search = search_begin(&bench);
    search_other_models(&search, start, adviser->lines.chosen);
    search_end(&search);
    const struct finalist *winner = search_winner(&search);
    struct writer text = {0};
    writer_puts(&text, adviser->lines.error.message);
    if (winner && winner->score.commands) {
        writer_puts(&text, "\nThey make sense to another model: ");
        write_options(adviser, winner->connection, &text);
    }
    char *message = writer_take(&text, NULL);
    error_set(error, "%s",
              *adviser->failure.message ? adviser->failure.message
              : message                 ? message
                                        : "out of memory");
    free(message);
    bench_release(&bench);
    return TRACE_FAILED;
}

/* Text alone is taken only when there is much of it, or no more to come: commands may follow. */
static bool look(struct capture_adviser *adviser, const struct connection *start, bool is_last,
                 struct connection *connection)
{
    struct bench bench = bench_of(adviser, SAMPLE_MAX_CHANGES);
    struct finalist found[2];
    bench.work = adviser->work;
    vfd_pins chosen = adviser->lines.chosen;
    bool has_found =
        find_wires(&bench, start, chosen, chosen & wired_pins(&start->wires), found) == 1;
    adviser->work = bench.work;
    bench_release(&bench);
    if (has_found)
        *connection = found->connection;
    return has_found && (is_last || found->standing == COMMANDS ||
                         (found->score.bytes >= 8 && found->score.weight >= 8));
}

enum trace_status adviser_find_pins(struct capture_adviser *adviser,
                                    const struct settings *settings, struct jumpers *jumpers,
                                    bool input_paused, struct error *error)
{
    struct connection start = {.jumpers = *jumpers}, found;
    adviser->settings = *settings;
    adviser->sample.lines = adviser->lines.names;
    adviser->next_look = (size_t)time_max(adviser->next_look, SAMPLE_START);
    for (;; adviser->next_look *= 4) {
        enum trace_status status = read_ahead(adviser);
        if (status == TRACE_FAILED)
            return *error = adviser->failure, status;
        if (status == TRACE_NEEDS_INPUT && !input_paused)
            return status;
        start.wires = adviser->lines.wires;
        bool is_last = adviser->has_ended || adviser->sample.count == SAMPLE_MAX_CHANGES;
        if (look(adviser, &start, is_last, &found))
            break;
        if (status == TRACE_NEEDS_INPUT)
            return adviser->work = 0, status;
        if (is_last)
            return fail_to_find(adviser, &start, error);
    }
    found.jumpers = (struct jumpers){.link = found.jumpers.link, .bus = found.jumpers.bus};
    *jumpers = found.jumpers;
    adviser->lines.wires = found.wires;
    adviser->lines.is_complete = true;
    note_found(adviser, &found);
    return TRACE_READY;
}

/* ---- Playing ---- */

void adviser_start(struct capture_adviser *adviser, const struct settings *settings,
                   const vfd *module)
{
    adviser->settings = *settings;
    adviser->sample.lines = adviser->lines.names;
    if (!is_waveform(adviser))
        adviser->lines.wires = no_wires();
    adviser->levels = pin_levels_begin(&adviser->lines.wires, module);
    if (!adviser->has_ended &&
        (!adviser->keeps_sample || (adviser->ahead && has_begun_well(adviser))))
        stop_keeping(adviser);
}

static enum trace_status read_again(struct capture_adviser *adviser, struct trace_event *event,
                                    struct error *error)
{
    if (adviser->played == adviser->ahead && *adviser->failure.message)
        return *error = adviser->failure, TRACE_FAILED;
    *event = (struct trace_event){.kind = TRACE_END};
    if (adviser->played < adviser->ahead) {
        const struct change *change = &adviser->sample.changes[adviser->played];
        *event =
            (struct trace_event){.kind = TRACE_PINS, .time = change->time, .pins = change->high};
        memcpy(&event->line, adviser->file_lines.bytes + adviser->played++ * sizeof event->line,
               sizeof event->line);
    }
    return TRACE_READY;
}

enum trace_status adviser_read(struct capture_adviser *adviser, struct trace_event *event,
                               struct error *error)
{
    bool is_read = adviser->played < adviser->ahead || adviser->has_ended;
    enum trace_status status =
        is_read ? read_again(adviser, event, error) : trace_read(adviser->trace, event, error);
    if (status != TRACE_READY)
        return status;
    if (adviser->keeps_sample && !is_read)
        keep(adviser, event);
    if (event->kind == TRACE_PINS) {
        pin_levels_follow(&adviser->levels, event->pins, 0);
        event->pins = adviser->levels.pins;
    }
    return TRACE_READY;
}

/* ---- Advice ---- */

static size_t size_of(const struct sample *sample)
{
    return 1 + sample->count + sample->events.size + sample->how_it_ends;
}

const struct advice *adviser_advise(struct capture_adviser *adviser, const vfd *module)
{
    if (adviser->advised_at != size_of(&adviser->sample)) {
        struct bench bench = bench_of(adviser, SAMPLE_SEARCHED);
        adviser->has_advice = advice_seek(&bench, &adviser->lines.wires, module, &adviser->advice);
        adviser->advised_at = size_of(&adviser->sample);
        bench_release(&bench);
    }
    return adviser->has_advice ? &adviser->advice : NULL;
}

void adviser_conclude(struct capture_adviser *adviser, vfd *module)
{
    struct bench bench = bench_of(adviser, SAMPLE_SEARCHED);
    adviser->has_advice = advice_conclude(&bench, &adviser->lines.wires, module, &adviser->advice);
    adviser->advised_at = size_of(&adviser->sample);
    bench_release(&bench);
}
