#include "app/verdict.h"

#include <inttypes.h>
#include <string.h>

#include "util/duration.h"
#include "util/minmax.h"
#include "util/utf8.h"

/* ---- The diagnostics ---- */

/* After one of these the module reads other bytes than the host meant. Each can bring about those
 * that follow it here. */
static const char *const CAUSES[] = {"no-input",         "stuck-line",         "bus-width",
                                     "wrong-settings",   "baud-mismatch",      "wrong-baud",
                                     "parity",           "inverted",           "spi-mode",
                                     "stray-clock",      "bit-reversed",       "not-ready",
                                     "four-bit-bus",     "nibble-slip",        "link-disabled",
                                     "foreign-protocol", "newline-translation"};

static const vfd_diagnostic *find_code(const vfd *module, const char *code)
{
    for (vfd_severity severity = VFD_MISTAKE; severity <= VFD_HINT; severity++) {
        vfd_diagnostics list = vfd_get_diagnostics(module, severity);
        for (size_t i = 0; i < list.count; i++)
            if (strcmp(list.items[i].code, code) == 0)
                return &list.items[i];
    }
    return NULL;
}

bool verdict_passes(const vfd *module)
{
    return vfd_get_diagnostics(module, VFD_MISTAKE).count == 0;
}

const vfd_diagnostic *verdict_first_cause(const vfd *module)
{
    const vfd_diagnostic *cause = NULL;
    for (size_t i = 0; i < COUNT(CAUSES) && !cause; i++)
        cause = find_code(module, CAUSES[i]);
    return cause;
}

struct printable {
    char text[4096];
};

static struct printable printable(const char *text)
{
    struct printable result;
    utf8_printable(text, strlen(text), result.text, sizeof result.text);
    return result;
}

static void print_diagnostic(const struct verdict_host *host, const vfd_diagnostic *diagnostic,
                             struct writer *out)
{
    bool in_setup = diagnostic->offset < host->after_setup.received;
    uint64_t line = host->line_of && !in_setup ? host->line_of(host->context, diagnostic) : 0;
    if (in_setup) /* whose lines are not known */
        writer_printf(out, "%s: ", printable(host->setup_name).text);
    else
        writer_printf(out, "%s:%" PRIu64 ": ", printable(host->name).text,
                      line ? line : diagnostic->offset - host->after_setup.received);
    writer_printf(out, "%s%s: %s [byte %" PRIu64 " at %s",
                  diagnostic->severity == VFD_HINT ? "hint: " : "", diagnostic->code,
                  printable(diagnostic->message).text, diagnostic->offset,
                  duration_format(diagnostic->time).text);
    if (diagnostic->count > 1)
        writer_printf(out, "; %" PRIu64 " times", diagnostic->count);
    writer_puts(out, "]\n");
}

/* Returns how many diagnostics that accounts for. */
static uint64_t print_with_consequences(const vfd *module, const struct verdict_host *host,
                                        const vfd_diagnostic *diagnostic, struct writer *out)
{
    uint64_t consequences = vfd_count_consequences(module, diagnostic);
    print_diagnostic(host, diagnostic, out);
    if (consequences)
        writer_printf(out, "    %" PRIu64 " more follow%s from that; `vfdemu decode` lists %s\n",
                      consequences, consequences == 1 ? "s" : "",
                      consequences == 1 ? "it" : "them");
    return 1 + consequences;
}

/* A hint often explains the mistake beside it, so the two lists are merged. */
void verdict_print_diagnostics(const vfd *module, const struct verdict_host *host,
                               struct writer *out)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(module, VFD_HINT);
    const vfd_diagnostic *cause = verdict_first_cause(module);
    uint64_t left = mistakes.count + mistakes.omitted + hints.count + hints.omitted;
    if (cause)
        left -= print_with_consequences(module, host, cause, out);
    for (size_t m = 0, h = 0; m < mistakes.count || h < hints.count;) {
        bool hint_first = m == mistakes.count ||
                          (h < hints.count && hints.items[h].offset < mistakes.items[m].offset);
        const vfd_diagnostic *next = hint_first ? &hints.items[h++] : &mistakes.items[m++];
        if (next != cause && !vfd_get_cause(module, next))
            left -= print_with_consequences(module, host, next, out);
    }
    if (left)
        writer_printf(out, "... and %" PRIu64 " more; `vfdemu decode` lists them all\n", left);
}

/* ---- The summary ---- */

static void print_count(const char *before, uint64_t count, const char *noun, struct writer *out)
{
    if (count)
        writer_printf(out, "%s%" PRIu64 " %s%s", before, count, noun, count == 1 ? "" : "s");
    else
        writer_printf(out, "%sno %ss", before, noun);
}

static void print_cause(const vfd *module, struct writer *out)
{
    const vfd_diagnostic *cause = verdict_first_cause(module);
    size_t mistakes = vfd_get_diagnostics(module, VFD_MISTAKE).count;
    if (cause && mistakes > (cause->severity == VFD_MISTAKE ? 1 : 0))
        writer_printf(out, "  start with %s, which can explain the rest\n", cause->code);
    else if (cause && !mistakes)
        writer_printf(out, "  but see %s: the module may not have read what the host meant\n",
                      cause->code);
}

/* Why losing no byte proves nothing about the BUSY wire; or NULL. */
static const char *doubt_about_busy(const vfd *module, const struct verdict_host *host)
{
    if (find_code(module, "too-fast"))
        return "bytes came faster than the datasheet allows";
    if (verdict_first_cause(module) || find_code(module, "framing-error") ||
        find_code(module, "timing-violation") || vfd_get_diagnostics(module, VFD_HINT).omitted ||
        vfd_get_diagnostics(module, VFD_MISTAKE).omitted)
        return "mend the above before you judge by that";
    if (host->stopped_early)
        return "the trace was not played to its end";
    if (host->may_see_busy)
        return "this host may have waited for BUSY when it was captured";
    if (host->delayed > VFD_US)
        return "the bytes were slower than the host's own";
    return NULL;
}

static void print_busy_ignored(const vfd *module, const struct verdict_host *host,
                               struct writer *out)
{
    const vfd_info *info = vfd_get_info(module);
    bool lost = vfd_get_status(module).lost > host->after_setup.lost;
    const char *doubt = lost ? NULL : doubt_about_busy(module, host);
    int64_t byte_time = 0;
    if (doubt) {
        writer_printf(out, "  BUSY was ignored and no byte was lost, but %s\n", doubt);
        return;
    }
    writer_printf(out, "  BUSY was ignored: this trace %s the wire",
                  lost ? "needs" : "can do without");
    if (info->link == VFD_LINK_ASYNC)
        writer_printf(out, " at %" PRIu32 " baud", info->baud);
    else if (host->is_untimed && vfd_get_value(module, "byte_time_ns", &byte_time))
        writer_printf(out, " at %s a byte, which is assumed where a trace has no times",
                      duration_format((vfd_time)byte_time).text);
    if (!lost && host->is_capture)
        writer_puts(out, ", if the host keeps these times without it");
    writer_putc(out, '\n');
}

static void print_times(const vfd *module, const struct verdict_host *host, struct writer *out)
{
    vfd_time waited = vfd_get_status(module).waited - host->after_setup.waited;
    int64_t period = 0;
    if (host->is_live && (host->flow == VFD_FLOW_NONE || !waited))
        return;
    if (host->flow == VFD_FLOW_NONE)
        print_busy_ignored(module, host, out);
    else if (host->is_capture && waited)
        writer_printf(out,
                      "  the host waited %s for BUSY, which delays the capture's own times; "
                      "--flow none keeps them\n",
                      duration_format(waited).text);
    else
        writer_printf(out, "  the host waited %s for BUSY\n", duration_format(waited).text);
    if (host->delayed > VFD_US && (host->flow == VFD_FLOW_NONE || !waited))
        writer_printf(out,
                      "  the link is slower than the capture: bytes were delayed by up to %s\n",
                      duration_format(host->delayed).text);
    if (vfd_get_value(module, "sample_period_ns", &period) && period)
        writer_printf(out, "  a sample is %s, so a limit that is broken by less is not seen\n",
                      duration_format((vfd_time)period).text);
}

void verdict_print_summary(const vfd *module, const struct verdict_host *host, struct writer *out)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(module, VFD_HINT);
    vfd_status status = vfd_get_status(module);
    writer_printf(out, "%s on %s", printable(host->name).text,
                  printable(vfd_get_info(module)->name).text);
    print_count(": ", mistakes.count + mistakes.omitted, "mistake", out);
    if (hints.count)
        print_count(", ", hints.count + hints.omitted, "hint", out);
    writer_putc(out, '\n');
    print_cause(module, out);

    print_count("  ", status.received, "byte", out);
    writer_printf(out, " in %s", duration_format(vfd_now(module)).text);
    if (host->after_setup.received)
        writer_printf(out, ", %" PRIu64 " of them from the setup", host->after_setup.received);
    if (status.lost)
        writer_printf(out, ", %" PRIu64 " lost", status.lost);
    writer_putc(out, '\n');
    if (status.received == host->after_setup.received)
        return;
    writer_printf(out, "  peak buffer use %zu of %zu\n", status.peak_buffered, status.buffer_size);
    print_times(module, host, out);
}
