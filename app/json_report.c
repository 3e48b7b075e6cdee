#include "app/json_report.h"

#include <stdlib.h>

#include "app/session_internal.h"
#include "formats/trace/vfd_writer.h"

enum { STATE_FORMAT = 1, MAX_FIELDS = 64, MAX_WINDOWS = 8 };

static const struct {
    const char *list, *omitted;
} keys[] = {[VFD_MISTAKE] = {"diagnostics", "diagnostics_omitted"},
            [VFD_HINT] = {"hints", "hints_omitted"}};

static double microseconds(vfd_time time)
{
    return (double)time / VFD_US;
}

/* Writes those of the items that have this severity. */
static void write_diagnostics(struct json *json, vfd_severity severity, const vfd_diagnostic *items,
                              size_t count, const struct session *session)
{
    json_open(json, keys[severity].list, '[');
    for (size_t i = 0; i < count; i++) {
        if (items[i].severity != severity)
            continue;
        json_open(json, NULL, '{');
        json_string(json, "code", items[i].code);
        json_number(json, "offset", (double)items[i].offset);
        json_number(json, "time_us", microseconds(items[i].time));
        json_number(json, "count", (double)items[i].count);
        json_string(json, "message", items[i].message);
        uint64_t line = session ? session_line(session, &items[i]) : 0;
        if (line)
            json_number(json, "line", (double)line);
        json_close(json, '}');
    }
    json_close(json, ']');
}

/* ---- The state ---- */

static void write_fields(struct json *json, const vfd *module)
{
    vfd_field fields[MAX_FIELDS];
    size_t count = vfd_get_fields(module, fields, MAX_FIELDS);
    for (size_t i = 0; i < count && i < MAX_FIELDS; i++) {
        const vfd_field *field = &fields[i];
        if (field->type == VFD_NUMBER)
            json_number(json, field->key, (double)field->number);
        else if (field->type == VFD_FLAG)
            json_bool(json, field->key, field->number);
        else if (field->type == VFD_WORD)
            json_string(json, field->key, field->word);
        else
            json_bytes(json, field->key, field->bytes, (size_t)field->number);
    }
}

static void write_layout(struct json *json, const vfd *module, const vfd_status *status)
{
    json_open(json, "cursor", '{');
    json_number(json, "x", status->cursor_x);
    json_number(json, "y", status->cursor_y);
    json_close(json, '}');
    json_number(json, "view_x", status->view_x);

    vfd_window windows[MAX_WINDOWS];
    size_t count = vfd_get_windows(module, windows, MAX_WINDOWS);
    json_open(json, "windows", '[');
    for (size_t i = 0; i < count && i < MAX_WINDOWS; i++) {
        json_open(json, NULL, '{');
        json_number(json, "number", windows[i].number);
        json_number(json, "x", windows[i].x);
        json_number(json, "y", windows[i].y);
        json_number(json, "width", windows[i].width);
        json_number(json, "height", windows[i].height);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void write_traffic(struct json *json, const vfd_status *status)
{
    json_open(json, "bytes", '{');
    json_number(json, "received", (double)status->received);
    json_number(json, "lost", (double)status->lost);
    json_number(json, "buffered", (double)status->buffered);
    json_number(json, "peak_buffered", (double)status->peak_buffered);
    json_close(json, '}');
    json_number(json, "waited_us", microseconds(status->waited));
}

void json_report_suggestion(struct json *json, const char *key, const struct advice *advice)
{
    if (!advice || !advice->is_cure) {
        json_string(json, key, NULL);
        return;
    }
    json_open(json, key, '{');
    json_open(json, "options", '[');
    for (int i = 0; i < advice->options.count; i++)
        json_string(json, NULL, advice->options.words[i]);
    json_close(json, ']');
    json_string(json, "cause", advice->cause);
    json_string(json, "text", advice->text);
    json_bool(json, "tried_whole", !advice->is_of_start);
    json_close(json, '}');
}

static void write_verdict(struct json *json, const struct session *session)
{
    int differing = expectation_count(&session->expectation, session->sender.module);
    if (session->expectation.frame && differing >= 0)
        json_number(json, "differing_dots", differing);
    else if (session->expectation.frame)
        json_string(json, "differing_dots", NULL);
    json_report_suggestion(json, "suggestion",
                           session->adviser.has_advice ? &session->adviser.advice : NULL);
    json_string(json, "trace_format", trace_format_name(session->trace));
    json_number(json, "skipped_lines", (double)trace_skipped_lines(session->trace));
    json_bool(json, "passed", session_passes(session));
}

static void write_state(struct json *json, const vfd *module, const struct session *session)
{
    vfd_status status = vfd_get_status(module);
    json_number(json, "format", STATE_FORMAT);
    json_string(json, "model", vfd_get_info(module)->name);
    json_number(json, "time_us", microseconds(vfd_now(module)));
    json_bool(json, "busy", status.busy);
    json_bool(json, "idle", status.idle);
    json_bool(json, "power", status.power);
    json_number(json, "brightness", status.brightness);
    write_fields(json, module);
    write_layout(json, module, &status);
    write_traffic(json, &status);
    for (vfd_severity severity = VFD_MISTAKE; severity <= VFD_HINT; severity++) {
        vfd_diagnostics list = vfd_get_diagnostics(module, severity);
        write_diagnostics(json, severity, list.items, list.count, session);
        json_number(json, keys[severity].omitted, (double)list.omitted);
    }
}

void json_report_state(struct json *json, const char *key, const vfd *module,
                       const struct session *session)
{
    json_open(json, key, '{');
    write_state(json, module, session);
    if (session)
        write_verdict(json, session);
    json_close(json, '}');
}

void json_report_host(struct json *json, const char *key, const vfd *module,
                      const struct advice *suggestion)
{
    json_open(json, key, '{');
    write_state(json, module, NULL);
    json_report_suggestion(json, "suggestion", suggestion);
    json_close(json, '}');
}

/* ---- The listing ---- */

/* Times are left out, and without them the two edges of a reset are just a reset. */
static void write_notation(struct json *json, const char *key, const struct listing_entry *entry)
{
    if (entry->item_count > 1 && entry->items[0].kind == TRACE_RESET_HOLD) {
        json_string(json, key, "!reset");
        return;
    }
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    for (size_t i = 0; i < entry->item_count; i++)
        vfd_writer_put_event(&writer, &(struct trace_event){.kind = entry->items[i].kind,
                                                            .action = entry->items[i].action,
                                                            .value = entry->items[i].value});
    char *text = writer_take(writer.stream, NULL);
    json->out->failed |= !text;
    json_string(json, key, text);
    free(text);
}

void json_report_entry(const struct listing_entry *entry, struct writer *out)
{
    struct json *json = &(struct json){.out = out};
    json_open(json, NULL, '{');
    json_number(json, "offset", (double)entry->offset);
    json_number(json, "time_us", microseconds(entry->time));
    write_notation(json, "bytes", entry);
    json_string(json, "name", entry->name);
    json_string(json, "detail", entry->detail);
    if (*listing_text_of(entry).text)
        json_string(json, "text", listing_text_of(entry).text);
    write_diagnostics(json, VFD_MISTAKE, entry->diagnostics, entry->diagnostic_count, NULL);
    write_diagnostics(json, VFD_HINT, entry->diagnostics, entry->diagnostic_count, NULL);
    json_close(json, '}');
    writer_putc(out, '\n');
}
