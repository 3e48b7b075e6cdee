/* The verdict of `check`, and its report for people and editors. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "app/session_internal.h"
#include "util/duration.h"
#include "util/utf8.h"

/* ---- Finding the line that each diagnostic is about, in bounded memory ---- */

/* A diagnostic is reported at most one command and one full buffer after its byte. The few that are
 * about the whole stream may come later, and are given its first line. */
enum { RECENT_LINES = 32768, KEPT_LINES = 256 };

struct location {
    uint64_t offset, line;
};

struct line_map {
    const struct player *player;
    vfd_listener listener;
    struct location first;
    struct location recent[RECENT_LINES]; /* a ring: where each line's bytes begin */
    uint64_t recent_count;
    struct location kept[KEPT_LINES]; /* of the diagnostics that the module keeps */
    size_t kept_count;
};

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct line_map *map = context;
    struct location here = {transfer->offset, map->player->event.line};
    if (map->recent_count == 0)
        map->first = here;
    else if (map->recent[(map->recent_count - 1) % RECENT_LINES].line == here.line)
        return;
    map->recent[map->recent_count++ % RECENT_LINES] = here;
}

static uint64_t line_of(const struct line_map *map, uint64_t offset)
{
    if (offset >= vfd_get_status(map->player->module).received)
        return map->player->event.line;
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
        !vfd_get_diagnostics(map->player->module, diagnostic->severity).omitted)
        map->kept[map->kept_count++] =
            (struct location){diagnostic->offset, line_of(map, diagnostic->offset)};
}

bool line_map_open(struct session *session)
{
    struct line_map *map = session->lines = calloc(1, sizeof *map);
    if (!map)
        return false;
    map->player = &session->player;
    map->listener =
        (vfd_listener){.context = map, .transfer = on_transfer, .diagnostic = on_diagnostic};
    vfd_add_listener(map->player->module, &map->listener);
    return true;
}

void line_map_close(struct line_map *map)
{
    if (map)
        vfd_remove_listener(map->player->module, &map->listener);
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

struct printable {
    char text[4096];
};

static struct printable printable(const char *text)
{
    struct printable result;
    utf8_printable(text, strlen(text), result.text, sizeof result.text);
    return result;
}

bool session_passes(const struct session *session)
{
    return session->done && vfd_get_diagnostics(session->player.module, VFD_MISTAKE).count == 0 &&
           (!session->options.expected || frame_diff_is_none(&session->diff));
}

static void print_diagnostic(const struct session *session, const vfd_diagnostic *diagnostic,
                             struct writer *out)
{
    uint64_t line = session_line(session, diagnostic);
    writer_printf(out, "%s:%" PRIu64 ": %s%s: %s [byte %" PRIu64 " at %s",
                  printable(session->player.name).text, line ? line : diagnostic->offset,
                  diagnostic->severity == VFD_HINT ? "hint: " : "", diagnostic->code,
                  printable(diagnostic->message).text, diagnostic->offset,
                  duration_format(diagnostic->time).text);
    if (diagnostic->count > 1)
        writer_printf(out, "; %" PRIu64 " times", diagnostic->count);
    writer_puts(out, "]\n");
}

/* A hint often explains the mistake beside it, so the two lists are merged. */
static void print_diagnostics(const struct session *session, vfd_diagnostics mistakes,
                              vfd_diagnostics hints, struct writer *out)
{
    for (size_t m = 0, h = 0; m < mistakes.count || h < hints.count;) {
        bool hint_first = m == mistakes.count ||
                          (h < hints.count && hints.items[h].offset < mistakes.items[m].offset);
        print_diagnostic(session, hint_first ? &hints.items[h++] : &mistakes.items[m++], out);
    }
    if (mistakes.omitted + hints.omitted)
        writer_printf(out, "... and %" PRIu64 " more; `vfdemu decode` lists them all\n",
                      mistakes.omitted + hints.omitted);
}

static void print_count(const char *before, uint64_t count, const char *noun, struct writer *out)
{
    if (count)
        writer_printf(out, "%s%" PRIu64 " %s%s", before, count, noun, count == 1 ? "" : "s");
    else
        writer_printf(out, "%sno %ss", before, noun);
}

static void print_busy(const struct session *session, vfd_status status, struct writer *out)
{
    const vfd_info *info = vfd_get_info(session->player.module);
    if (session->settings.flow == VFD_FLOW_WAIT) {
        writer_printf(out, "  the host waited %s for BUSY\n", duration_format(status.waited).text);
        return;
    }
    writer_printf(out, "  BUSY was ignored: this trace %s the wire",
                  status.lost ? "needs" : "can do without");
    if (info->link == VFD_LINK_ASYNC)
        writer_printf(out, " at %" PRIu32 " baud", info->baud);
    writer_putc(out, '\n');
}

static void print_summary(const struct session *session, vfd_diagnostics mistakes,
                          vfd_diagnostics hints, struct writer *out)
{
    vfd_status status = vfd_get_status(session->player.module);
    writer_printf(out, "%s on %s", printable(session->player.name).text,
                  printable(vfd_get_info(session->player.module)->name).text);
    print_count(": ", mistakes.count + mistakes.omitted, "mistake", out);
    if (hints.count)
        print_count(", ", hints.count + hints.omitted, "hint", out);
    print_count("\n  ", status.received, "byte", out);
    writer_printf(out, " in %s", duration_format(vfd_now(session->player.module)).text);
    if (status.lost)
        writer_printf(out, ", %" PRIu64 " lost", status.lost);
    writer_printf(out, "\n  peak buffer use %zu of %zu\n", status.peak_buffered,
                  status.buffer_size);
    print_busy(session, status, out);
}

void session_report(const struct session *session, struct writer *out)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(session->player.module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(session->player.module, VFD_HINT);
    const char *picture = session->options.expected_name;
    print_diagnostics(session, mistakes, hints, out);
    if (session->glass)
        frame_diff_print(&session->diff, printable(picture ? picture : "the picture").text, out);
    print_summary(session, mistakes, hints, out);
}
