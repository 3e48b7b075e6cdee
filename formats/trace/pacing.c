#include "formats/trace/pacing.h"

static size_t count_bytes(const struct trace_event *event)
{
    if (event->kind == TRACE_BYTES)
        return event->count;
    return event->kind == TRACE_ACTION && !action_restarts(event->action);
}

static void hold(struct pacing *pacing, const struct trace_event *event)
{
    if (event->kind == TRACE_ACTION)
        pacing->held[pacing->count++] =
            (struct held_byte){event->action, event->value, event->line};
    for (size_t i = 0; event->kind == TRACE_BYTES && i < event->count; i++)
        pacing->held[pacing->count++] = (struct held_byte){VFD_BYTE, event->bytes[i], event->line};
}

void pacing_put(struct pacing *pacing, const struct trace_event *event)
{
    size_t count = count_bytes(event);
    if (pacing->is_timed && count && pacing->count + count <= pacing->most) {
        hold(pacing, event);
        return;
    }
    pacing->is_timed = event->kind == TRACE_MOMENT;
    if (pacing->is_timed && pacing->count && event->time > pacing->moment) {
        vfd_time each = (event->time - pacing->moment) / pacing->count;
        if (each && (!pacing->duration || each < pacing->duration))
            pacing->duration = each;
    }
    if (count)
        pacing->duration = 0;
    pacing->moment = event->time;
    pacing->next = *event;
    pacing->has_next = true;
}

bool pacing_get(struct pacing *pacing, struct trace_event *event)
{
    if (!pacing->has_next)
        return false;
    if (pacing->released < pacing->count) {
        struct held_byte byte = pacing->held[pacing->released++];
        *event = (struct trace_event){.kind = TRACE_ACTION,
                                      .action = byte.action,
                                      .value = byte.value,
                                      .time = pacing->duration,
                                      .line = byte.line};
        return true;
    }
    *event = pacing->next;
    pacing->has_next = false;
    pacing->count = pacing->released = 0;
    return true;
}
