/* Wires BUSY to the input that a host reads between each byte and the next. */
#include "app/host/wiring_internal.h"

/* A driver polls within a write, and a program looks at its buttons between two. */
#define LONGEST_GAP (3 * VFD_MS)

/* If it has not polled by then, it will not. And so many reads, with nothing done, are a wait. */
enum { FIRST_BYTES = 256, ENDLESS_READS = 10000 };

/* A host that reads while its UART sends from a queue is not waiting for the module. */
static bool is_between_bytes(const struct wiring *wiring)
{
    return !wiring->attached || !wiring->attached->sending.count;
}

static bool polls_each_byte(struct wiring *wiring, struct line *line)
{
    vfd_status status = vfd_get_status(wiring->module);
    struct line_polls *polls = &line->polls;
    bool is_new = polls->at_edge != wiring->edge_count;
    if (!is_between_bytes(wiring) || wiring->now - polls->time > LONGEST_GAP ||
        status.received - polls->received_before > polls->count + is_new)
        *polls = (struct line_polls){.received_before = status.received};
    else
        polls->count += is_new;
    polls->time = wiring->now;
    polls->at_edge = wiring->edge_count;
    wiring->polls.may_be_busy = status.received < FIRST_BYTES;
    return status.received > polls->received_before && polls->count >= (status.busy ? 1 : 3);
}

/* With a pull-up it reads as busy for ever, and then nothing shows what it is. */
static void note_endless_wait(struct wiring *wiring, const struct line *line)
{
    struct polls *polls = &wiring->polls;
    polls->in_a_row = polls->at_edge == wiring->edge_count ? polls->in_a_row + 1 : 0;
    polls->at_edge = wiring->edge_count;
    if (polls->in_a_row != ENDLESS_READS || polls->was_noted ||
        vfd_get_status(wiring->module).received > 1)
        return;
    polls->was_noted = true;
    struct writer *out = wiring_begin_note(wiring);
    if (out)
        writer_printf(out, "it waits on pin %s, which is wired to nothing; perhaps --pin BUSY=%s\n",
                      line->name, line->name);
}

void wiring_note_read(struct wiring *wiring, int line)
{
    if (line < 0 || line >= wiring->line_count)
        return;
    struct line *own = &wiring->lines[line];
    wiring->polls.heeds_busy |= own->pins & BUSY_PINS;
    if (own->level == LINE_LOW || own->level == LINE_HIGH || own->input.is_used)
        return;
    if (wiring->finder.shown)
        finder_see_read(wiring);
    if (!wiring->polls.may_be_busy || own->pins || (wiring->given | wiring->wired) & BUSY_PINS)
        return;
    vfd_pins busy = wiring->info->link == VFD_LINK_PARALLEL ? VFD_PIN_PBUSY : VFD_PIN_SBUSY;
    if (own->level == LINE_PULLED_UP) {
        note_endless_wait(wiring, own);
    } else if (wiring->info->level == VFD_LEVEL_CMOS && polls_each_byte(wiring, own)) {
        wiring_add_wire(wiring, busy, line);
        wiring_update_module(wiring);
        wiring->polls.heeds_busy = true;
        wiring->polls.changes_before_busy = wiring->kept.sample.count;
        if (!wiring->finder.shown || wiring->finder.is_decided)
            wiring_note_found(wiring, busy);
    }
}
