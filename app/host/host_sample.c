/* Keeps the start of what a live host does with its lines, and gives advice from that. */
#include <stdio.h>

#include "app/host/wiring_internal.h"

/* A line joins the sample when it first stops floating, or is wired. */
int wiring_sample_line(struct wiring *wiring, int line)
{
    struct host_sample *kept = &wiring->kept;
    struct line_names *names = &kept->sample.lines;
    struct line *own = &wiring->lines[line];
    if (!own->sample_line_plus_one && names->count < MAX_SAMPLE_LINES) {
        snprintf(names->names[names->count], LINE_NAME_SIZE, "%s", own->name);
        kept->host_lines[names->count] = line;
        own->sample_line_plus_one = ++names->count;
    }
    return own->sample_line_plus_one - 1;
}

struct wires wiring_sample_wires(struct wiring *wiring, vfd_pins pins)
{
    struct wires wires = no_wires();
    for (pins &= wiring->wired & wiring->info->inputs; pins; pins &= pins - 1)
        *wire_of(&wires, pins) = wiring_sample_line(wiring, wiring->line_of[__builtin_ctz(pins)]);
    return wires;
}

/* The edges hold whatever waits the host made, but another rate would need other waits. */
struct bench wiring_bench(struct wiring *wiring)
{
    struct host_sample *kept = &wiring->kept;
    struct bench bench = {.sample = &kept->sample,
                          .settings = wiring->settings,
                          .environment = wiring->environment,
                          .searched = (size_t)time_min(kept->sample.count, SAMPLE_SEARCHED)};
    if (kept->is_growing)
        kept->sample.end = wiring_now(wiring) - kept->origin;
    bench.settings.at = VFD_NEVER;
    bench.settings.link = wiring->info->link;
    if (wiring->polls.heeds_busy)
        bench.settings.flow = VFD_FLOW_WAIT;
    return bench;
}

void wiring_begin_sample(struct wiring *wiring)
{
    struct host_sample *kept = &wiring->kept;
    sample_release(&kept->sample);
    *kept = (struct host_sample){.origin = wiring_now(wiring), .is_growing = true};
    kept->is_growing = sample_add_change(&kept->sample, (struct change){.floating = ~0U});
    kept->fixed = kept->sample.count;
    for (int line = 0; line < wiring->line_count; line++)
        wiring->lines[line].sample_line_plus_one = 0;
    wiring_sample_wires(wiring, wiring->given);
}

/* Lines that change at one time are one change, as they are to the module. */
void wiring_keep_level(struct wiring *wiring, int line)
{
    struct host_sample *kept = &wiring->kept;
    struct sample *sample = &kept->sample;
    line_set moved = only_line(wiring_sample_line(wiring, line));
    enum line_level level = wiring->lines[line].level;
    struct change change = sample->changes[sample->count - 1];
    vfd_time time = time_max(wiring->now, kept->origin) - kept->origin;
    if (change.time == time && sample->count > kept->fixed && !(kept->moved_together & moved))
        sample->count--;
    else
        kept->moved_together = change.allowed_delay = 0;
    change.allowed_delay = (uint32_t)time_max(change.allowed_delay, kept->allowed_delay);
    kept->allowed_delay = 0;
    kept->moved_together |= moved;
    change.time = time;
    change.high = line_is_high(level) ? change.high | moved : change.high & ~moved;
    change.floating = level == LINE_FLOATING ? change.floating | moved : change.floating & ~moved;
    kept->is_growing = sample_add_change(sample, change);
    if (wiring->finder.shown)
        finder_see_edge(wiring, moved);
}

/* As if the line had floated until now. */
void wiring_forget_line(struct wiring *wiring, int line)
{
    struct sample *sample = &wiring->kept.sample;
    if (line == NO_LINE || !wiring->kept.is_growing || wiring->lines[line].pins & wiring->given)
        return;
    line_set forgotten = only_line(wiring_sample_line(wiring, line));
    for (struct change *change = sample->changes; change < sample->changes + sample->count;
         change++) {
        change->high &= ~forgotten;
        change->floating |= forgotten;
    }
    wiring_keep_level(wiring, line);
}

void wiring_review_sample(struct wiring *wiring)
{
    struct host_sample *kept = &wiring->kept;
    struct bench bench = wiring_bench(wiring);
    struct wires wires = wiring_sample_wires(wiring, ~0U);
    kept->was_reviewed = true;
    if (trial_begins_well(&bench, &wires, true)) {
        kept->is_growing = false;
        kept->sample.how_it_ends = SAMPLE_CUT;
    }
    bench_release(&bench);
}

bool wiring_follows_all_lines(const struct wiring *wiring)
{
    return wiring->kept.is_growing;
}

/* ---- Advice ---- */

static const struct advice *advise(struct wiring *wiring, bool concludes)
{
    struct host_sample *kept = &wiring->kept;
    struct bench bench = wiring_bench(wiring);
    struct wires wires = wiring_sample_wires(wiring, ~0U);
    kept->has_advice = concludes ? advice_conclude(&bench, &wires, wiring->module, &kept->advice)
                                 : advice_seek(&bench, &wires, wiring->module, &kept->advice);
    kept->advised_count = kept->sample.count;
    kept->advised_mistakes = vfd_get_diagnostics(wiring->module, VFD_MISTAKE).count;
    bench_release(&bench);
    return kept->has_advice ? &kept->advice : NULL;
}

/* A view asks at every frame. So it is tried again only when the host has paused, and has sent much
 * more, or made its first mistake. */
const struct advice *wiring_advise(struct wiring *wiring)
{
    const struct host_sample *kept = &wiring->kept;
    const struct sample *sample = &kept->sample;
    if (!sample->count || wiring->finder.shown)
        return NULL;
    bool has_paused =
        wiring_now(wiring) - kept->origin > sample->changes[sample->count - 1].time + 20 * VFD_MS;
    bool has_failed =
        !kept->advised_mistakes && vfd_get_diagnostics(wiring->module, VFD_MISTAKE).count;
    size_t enough = has_paused ? kept->advised_count * 3 / 2 : kept->advised_count * 4 + 256;
    if (!kept->is_concluded && (sample->count > enough || (has_failed && has_paused)))
        return advise(wiring, false);
    return kept->has_advice ? &kept->advice : NULL;
}

void wiring_conclude(struct wiring *wiring)
{
    if (wiring->kept.sample.count && !wiring->kept.is_concluded)
        advise(wiring, true);
    wiring->kept.is_concluded = true;
}
