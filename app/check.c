/* The verdict of `check`, and its report for people and editors. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "app/session_internal.h"
#include "app/verdict.h"
#include "util/utf8.h"

/* ---- Finding the line that each diagnostic is about, in bounded memory ---- */

/* A diagnostic is reported at most one command and one full buffer after its byte. The few that are
 * about the whole stream may come later, and are given its first line. */
enum { RECENT_LINES = 32768, KEPT_LINES = 256 };

struct location {
    uint64_t offset, line;
};

struct line_map {
    const struct event_sender *sender;
    vfd_listener diagnostics, transfers;
    struct location first;
    struct location recent[RECENT_LINES]; /* a ring: where each line's bytes begin */
    uint64_t recent_count, next_offset;
    struct location kept[KEPT_LINES]; /* of the diagnostics that the module keeps */
    size_t kept_count;
};

static void add_location(struct line_map *map, struct location here)
{
    if (map->recent_count == 0)
        map->first = here;
    else if (map->recent[(map->recent_count - 1) % RECENT_LINES].line == here.line)
        return;
    map->recent[map->recent_count++ % RECENT_LINES] = here;
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct line_map *map = context;
    add_location(map, (struct location){transfer->offset, map->sender->event.line});
}

static uint64_t line_of(const struct line_map *map, uint64_t offset)
{
    if (offset >= vfd_get_status(map->sender->module).received)
        return map->sender->event.line;
    for (uint64_t age = 1; age <= map->recent_count && age <= RECENT_LINES; age++) {
        struct location location = map->recent[(map->recent_count - age) % RECENT_LINES];
        if (location.offset <= offset)
            return location.line;
    }
    return map->first.line;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct line_map *map = context;
    if (diagnostic->count == 1 && map->kept_count < KEPT_LINES &&
        !vfd_get_diagnostics(map->sender->module, diagnostic->severity).omitted)
        map->kept[map->kept_count++] =
            (struct location){diagnostic->offset, line_of(map, diagnostic->offset)};
}

bool line_map_open(struct session *session)
{
    struct line_map *map = session->lines = calloc(1, sizeof *map);
    if (!map)
        return false;
    map->sender = &session->sender;
    map->diagnostics = (vfd_listener){.context = map, .diagnostic = on_diagnostic};
    vfd_add_listener(map->sender->module, &map->diagnostics);
    return true;
}

/* Listening to each transfer is slow, so plain bytes are only counted. */
void line_map_expect(struct line_map *map, const struct trace_event *event)
{
    bool is_time = event->kind == TRACE_MOMENT || event->kind == TRACE_PAUSE;
    if (!event->line || is_time || map->transfers.transfer)
        return;
    if (event->kind == TRACE_BYTES) {
        if (map->recent_count == 0)
            map->next_offset = vfd_get_status(map->sender->module).received;
        add_location(map, (struct location){map->next_offset, event->line});
        map->next_offset += event->count;
        return;
    }
    map->transfers = (vfd_listener){.context = map, .transfer = on_transfer};
    vfd_add_listener(map->sender->module, &map->transfers);
}

void line_map_close(struct line_map *map)
{
    if (!map)
        return;
    vfd_remove_listener(map->sender->module, &map->diagnostics);
    vfd_remove_listener(map->sender->module, &map->transfers);
    free(map);
}

uint64_t session_line(const struct session *session, const vfd_diagnostic *diagnostic)
{
    const struct line_map *map = session->lines;
    for (size_t i = 0; map && i < map->kept_count; i++)
        if (map->kept[i].offset == diagnostic->offset)
            return map->kept[i].line;
    return map ? map->first.line : 0;
}

uint64_t session_line_of_entry(const struct session *session, const struct listing_entry *entry)
{
    return session->lines ? line_of(session->lines, entry->offset) : 0;
}

/* ---- The report ---- */

static void describe_signals(const struct trace *trace, struct writer *out)
{
    enum { MOST_LISTED = 6 };
    size_t count = 0;
    const char *name;
    char shown[32];
    for (size_t i = 0; (name = trace_signal_name(trace, i)); i++)
        if (trace_signal_has_moved(trace, i) && count++ < MOST_LISTED)
            writer_printf(out, "%s%s", count == 1 ? "in the capture, " : ", ",
                          utf8_printable(name, strlen(name), shown, sizeof shown));
    if (count)
        writer_printf(out, "%s changed: ", count > MOST_LISTED ? " and others" : "");
    writer_puts(out, "--pin says which signal is which pin");
}

void session_describe_host(const void *host, struct writer *out)
{
    const struct session *session = host;
    if (!session->sender.state.ended)
        writer_puts(out, "--at stopped the trace before its end");
    else if (session->sender.state.has_levels)
        describe_signals(session->trace, out);
    else
        writer_puts(out, "the trace holds no bytes for it: see --channel, --address and --format");
}

bool session_is_as_expected(const struct session *session, struct writer *out)
{
    return expectation_check(&session->expectation, session->sender.module, out);
}

bool session_passes(const struct session *session)
{
    return session->done && verdict_passes(session->sender.module) &&
           session_is_as_expected(session, NULL);
}

static uint64_t line_in_session(const void *session, const vfd_diagnostic *diagnostic)
{
    return session_line(session, diagnostic);
}

static void print_reading(const struct trace *trace, struct writer *out)
{
    uint64_t skipped = trace_skipped_lines(trace);
    writer_printf(out, "  read as %s", trace_format_name(trace));
    if (skipped)
        writer_printf(out, ", with %" PRIu64 " line%s skipped", skipped, skipped == 1 ? "" : "s");
    writer_putc(out, '\n');
}

void session_report(const struct session *session, struct writer *out)
{
    const struct event_sender *sender = &session->sender;
    struct verdict_host host = {
        .name = sender->name,
        .flow = sender->flow,
        .line_of = line_in_session,
        .context = session,
        .setup_name = session->settings.setup,
        .after_setup = session->after_setup,
        .stopped_early = !sender->state.ended,
        .is_capture = sender->state.has_times,
        .is_untimed = !sender->state.has_times,
        .may_see_busy = sender->state.reads_status || trace_header(session->trace)->has_busy_line,
        .delayed = sender->state.delayed,
    };
    verdict_print_diagnostics(sender->module, &host, out);
    session_is_as_expected(session, out);
    verdict_print_summary(sender->module, &host, out);
    print_reading(session->trace, out);
    advice_print(session->adviser.has_advice ? &session->adviser.advice : NULL, out);
}
