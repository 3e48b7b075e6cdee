#include "app/check_report.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "formats/json.h"
#include "util/duration.h"
#include "util/utf8.h"

struct printable {
    char text[PATH_MAX];
};

static struct printable printable(const char *text)
{
    struct printable result;
    utf8_printable(text, strlen(text), result.text, sizeof result.text);
    return result;
}

bool report_passes(const struct report *report)
{
    return vfd_get_diagnostics(report->capture->module, VFD_MISTAKE).count == 0 &&
           (!report->expect || frame_diff_is_none(&report->difference));
}

static void print_diagnostic(const struct report *report, const vfd_diagnostic *diagnostic,
                             struct writer *out)
{
    uint64_t line = locator_line(report->locator, diagnostic);
    writer_printf(out, "%s:%" PRIu64 ": %s%s: %s [byte %" PRIu64 " at %s",
                  printable(capture_name(report->capture)).text, line ? line : diagnostic->offset,
                  diagnostic->severity == VFD_HINT ? "hint: " : "", diagnostic->code,
                  printable(diagnostic->message).text, diagnostic->offset,
                  duration_format(diagnostic->time).text);
    if (diagnostic->count > 1)
        writer_printf(out, "; %" PRIu64 " times", diagnostic->count);
    writer_puts(out, "]\n");
}

/* A hint often explains the mistake beside it, so the two lists are merged. */
static void print_diagnostics(const struct report *report, vfd_diagnostics mistakes,
                              vfd_diagnostics hints, struct writer *out)
{
    for (size_t m = 0, h = 0; m < mistakes.count || h < hints.count;) {
        bool hint_first = m == mistakes.count ||
                          (h < hints.count && hints.items[h].offset < mistakes.items[m].offset);
        print_diagnostic(report, hint_first ? &hints.items[h++] : &mistakes.items[m++], out);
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

static void print_busy(const struct capture *capture, vfd_status status, struct writer *out)
{
    uint32_t baud = vfd_get_info(capture->module)->baud;
    if (capture->settings.flow == VFD_FLOW_WAIT) {
        writer_printf(out, "  the host waited %s for BUSY\n", duration_format(status.waited).text);
        return;
    }
    writer_printf(out, "  BUSY was ignored: this trace %s the wire",
                  status.lost ? "needs" : "can do without");
    if (vfd_get_info(capture->module)->link == VFD_LINK_ASYNC)
        writer_printf(out, " at %" PRIu32 " baud", baud);
    writer_putc(out, '\n');
}

static void print_summary(const struct capture *capture, vfd_diagnostics mistakes,
                          vfd_diagnostics hints, struct writer *out)
{
    vfd_status status = vfd_get_status(capture->module);
    writer_printf(out, "%s on %s", printable(capture_name(capture)).text,
                  printable(vfd_get_info(capture->module)->name).text);
    print_count(": ", mistakes.count + mistakes.omitted, "mistake", out);
    if (hints.count)
        print_count(", ", hints.count + hints.omitted, "hint", out);
    print_count("\n  ", status.received, "byte", out);
    writer_printf(out, " in %s", duration_format(vfd_now(capture->module)).text);
    if (status.lost)
        writer_printf(out, ", %" PRIu64 " lost", status.lost);
    writer_printf(out, "\n  peak buffer use %zu of %zu\n", status.peak_buffered,
                  status.buffer_size);
    print_busy(capture, status, out);
}

void report_print(const struct report *report, struct writer *out)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(report->capture->module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(report->capture->module, VFD_HINT);
    print_diagnostics(report, mistakes, hints, out);
    if (report->expect)
        frame_diff_print(&report->difference, printable(report->expect).text, out);
    print_summary(report->capture, mistakes, hints, out);
}

static void add_lines(struct json state, const char *key, const struct report *report,
                      vfd_severity severity)
{
    vfd_diagnostics diagnostics = vfd_get_diagnostics(report->capture->module, severity);
    cJSON *list = cJSON_GetObjectItem(state.node, key);
    for (size_t i = 0; i < diagnostics.count; i++) {
        uint64_t line = locator_line(report->locator, &diagnostics.items[i]);
        if (line)
            json_add((struct json){cJSON_GetArrayItem(list, (int)i), state.whole}, "line",
                     cJSON_CreateNumber((double)line));
    }
}

bool report_print_json(const struct report *report, struct writer *out, struct error *error)
{
    struct json state = {state_to_json(report->capture->module), &(bool){true}};
    add_lines(state, "diagnostics", report, VFD_MISTAKE);
    add_lines(state, "hints", report, VFD_HINT);
    if (report->expect)
        json_add(state, "differing_dots",
                 report->difference.same_size ? cJSON_CreateNumber(report->difference.count)
                                              : cJSON_CreateNull());
    json_add(state, "passed", cJSON_CreateBool(report_passes(report)));
    return json_write(json_finish(state), out, error);
}
