#include "render/ui/messages.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/duration.h"

__attribute__((format(printf, 3, 4))) static bool
append(struct message *message, enum ui_colour colour, const char *format, ...)
{
    size_t used = strlen(message->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message->text + used, sizeof message->text - used, format, arguments);
    va_end(arguments);
    message->colour = colour;
    return true;
}

static enum ui_colour colour_of(vfd_severity severity)
{
    return severity == VFD_HINT ? COLOUR_HINT : COLOUR_MISTAKE;
}

static bool describe(const vfd_diagnostic *diagnostic, struct message *message)
{
    enum ui_colour colour = colour_of(diagnostic->severity);
    append(message, colour, "byte %" PRIu64 " at %s: %s%s", diagnostic->offset,
           duration_format(diagnostic->time).text, diagnostic->severity == VFD_HINT ? "hint: " : "",
           diagnostic->code);
    if (diagnostic->count > 1)
        append(message, colour, " (x%" PRIu64 ")", diagnostic->count);
    return append(message, colour, ": %s", diagnostic->message);
}

/* ---- The list ---- */

/* A hint often explains the mistake beside it, so the two lists are merged. */
static bool get_diagnostic(const vfd *module, size_t index, struct message *message)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(module, VFD_HINT);
    for (size_t m = 0, h = 0; m < mistakes.count || h < hints.count; index--) {
        bool hint_first = m == mistakes.count ||
                          (h < hints.count && hints.items[h].offset < mistakes.items[m].offset);
        const vfd_diagnostic *next = hint_first ? &hints.items[h++] : &mistakes.items[m++];
        if (index == 0)
            return describe(next, message);
    }
    uint64_t omitted = mistakes.omitted + hints.omitted;
    return index == 0 && omitted &&
           append(message, COLOUR_FAINT,
                  "... and %" PRIu64
                  " more; `vfdemu decode` lists all those of a trace or a recording",
                  omitted);
}

bool messages_get(const struct view_model *model, size_t index, struct message *message)
{
    message->text[0] = '\0';
    if (model->failure && index-- == 0)
        return append(message, COLOUR_MISTAKE, "%s", model->failure);
    if (model->suggestion && index-- == 0)
        return append(message, COLOUR_LIT, "%s", model->suggestion);
    return get_diagnostic(model->whole_run, index, message);
}

/* ---- The summary ---- */

static uint64_t count_of(const vfd *module, vfd_severity severity)
{
    vfd_diagnostics list = vfd_get_diagnostics(module, severity);
    return list.count + list.omitted;
}

static void describe_count(const vfd *module, struct message *message)
{
    uint64_t mistakes = count_of(module, VFD_MISTAKE), hints = count_of(module, VFD_HINT);
    if (mistakes)
        append(message, COLOUR_MISTAKE, "%" PRIu64 " mistake%s", mistakes, mistakes > 1 ? "s" : "");
    else
        append(message, COLOUR_FAINT, "no mistakes");
    if (hints)
        append(message, mistakes ? COLOUR_MISTAKE : COLOUR_HINT, ", %" PRIu64 " hint%s", hints,
               hints > 1 ? "s" : "");
}

/* The latest at the moment that is shown, or else the first that is to come. The module keeps only
 * the earliest few, and a history knows only of what happened while it listened. */
static const vfd_diagnostic *latest_of(const struct view_model *model, vfd_severity severity)
{
    vfd_diagnostics list = vfd_get_diagnostics(model->whole_run, severity);
    const vfd_diagnostic *heard = &model->history->latest[severity];
    size_t count = list.count;
    while (count > 1 && list.items[count - 1].time > vfd_now(model->module))
        count--;
    const vfd_diagnostic *kept = count ? &list.items[count - 1] : NULL;
    return kept && list.omitted && heard->time > kept->time ? heard : kept;
}

void messages_summarise(const struct view_model *model, struct summary *summary)
{
    const vfd_diagnostic *latest = latest_of(model, VFD_MISTAKE);
    memset(summary, 0, sizeof *summary);
    if (model->failure) {
        append(&summary->count, COLOUR_MISTAKE, "error");
        append(&summary->latest, COLOUR_MISTAKE, "%s", model->failure);
    } else {
        describe_count(model->whole_run, &summary->count);
        if (latest || (latest = latest_of(model, VFD_HINT)))
            describe(latest, &summary->latest);
        if (model->suggestion)
            append(&summary->suggestion, COLOUR_LIT, "%s", model->suggestion);
    }
    const char *key = summary->latest.text[0] ? "m lists all" : "? keys";
    snprintf(summary->note, sizeof summary->note, "%s", model->state ? model->state : key);
}
