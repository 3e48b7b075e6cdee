/* Finds the wires of a live host, which cannot be run twice.
 *
 * Until they are known, the host drives a stand-in for the module, wired by the best guess so far,
 * so that it gets its acknowledges and its BUSY. The module that the user sees waits at the start
 * of the host's first burst. When trials have settled the wires, it is played the sample from
 * there, and takes the stand-in's place once it has caught up. */
#include <stdlib.h>

#include "app/advice/search.h"
#include "app/host/wiring_internal.h"
#include "app/module_factory.h"

/* How long after the first burst a better line may yet turn up: if there is plain text, if that
 * looks like a log or is garbled, and if there is nothing that could be read. */
#define TEXT_WAIT (250 * VFD_MS)
#define LOG_WAIT (3 * VFD_SECOND)
#define SILENCE_WAIT (12 * VFD_SECOND)

/* A burst has this many edges on one line, and no longer pause. */
enum { BURST_EDGES = 4 };
#define BURST_PAUSE (20 * VFD_MS)

enum { FIRST_LOOK = 16, MAX_EXTRA_LOOKS = 24 };

static bool is_searching(const struct wiring *wiring)
{
    return wiring->finder.shown && !wiring->finder.is_decided;
}

static bool copy_state(vfd *to, const vfd *from)
{
    size_t size = vfd_snapshot_size(from);
    void *snapshot = malloc(size);
    if (snapshot) {
        vfd_save(from, snapshot);
        vfd_restore(to, snapshot, size);
    }
    free(snapshot);
    return snapshot;
}

static void drive_module(struct wiring *wiring, vfd *module)
{
    wiring->module = module;
    wiring->info = vfd_get_info(module);
    wiring_rewire(wiring);
}

static bool lacks_wires(const struct wiring *wiring)
{
    return required_pins(wiring->info) & ~wiring->given;
}

void wiring_begin_run(struct wiring *wiring, const char *name, struct writer *notes)
{
    wiring_settle(wiring);
    wiring->name = name;
    wiring->notes = notes;
    wiring->polls = (struct polls){.may_be_busy = true};
    if (!wiring->owns_module)
        return;
    wiring_begin_sample(wiring);
    vfd *stand_in = lacks_wires(wiring) ? vfd_copy(wiring->module) : NULL;
    if (!stand_in)
        return;
    wiring->finder = (struct wire_finder){.shown = wiring->module,
                                          .may_select_link = wiring->may_select_link &&
                                                             !vfd_get_status(stand_in).received,
                                          .allowed = vfd_now(stand_in),
                                          .next_look = FIRST_LOOK,
                                          .deadline = VFD_NEVER};
    drive_module(wiring, stand_in);
}

/* ---- Playing the sample ---- */

/* From the change of that index. Returns the index of the first that comes after `until`. */
static size_t play(struct wiring *wiring, vfd *module, vfd_pins pins, size_t index, vfd_time until)
{
    struct host_sample *kept = &wiring->kept;
    struct wires wires = wiring_sample_wires(wiring, pins);
    struct pin_levels levels = pin_levels_begin(&wires, module);
    for (size_t i = index - (index > 0); i < kept->sample.count; index = ++i) {
        const struct change *change = &kept->sample.changes[i];
        vfd_time time = time_max(kept->origin + change->time, vfd_now(module));
        if (time > until && i >= index)
            break;
        pin_levels_follow(&levels, change->high, change->floating);
        /* The host would have waited for the start-up, had it been able to see BUSY. */
        if (i < wiring->polls.changes_before_busy)
            levels.pins |= VFD_PIN_RESET_N;
        change_allow_delay(change, module, time);
        if (levels.pins != vfd_get_inputs(module))
            vfd_set_pins(module, time, levels.pins);
    }
    vfd_advance(module, time_max(until, vfd_now(module)));
    kept->fixed = (size_t)time_max(kept->fixed, index);
    return index;
}

/* Makes the stand-in what it would be, had it been on that link and the present wires all along. */
static void remake_stand_in(struct wiring *wiring, vfd_link link)
{
    vfd_time now = wiring_now(wiring);
    copy_state(wiring->module, wiring->finder.shown);
    vfd_select_link(wiring->module, link);
    play(wiring, wiring->module, ~0U, wiring->finder.played, now);
    wiring_rewire(wiring);
}

/* How far the module can go without passing an edge that it may prove to need. */
static vfd_time horizon(const struct wiring *wiring)
{
    const struct wire_finder *finder = &wiring->finder;
    vfd_time now = wiring_now(wiring);
    bool may_need = finder->deadline != VFD_NEVER || now - finder->last_edge < BURST_PAUSE;
    return is_searching(wiring) && may_need && finder->last_edge ? finder->burst_began - 1 : now;
}

static void follow(struct wiring *wiring, vfd_time until)
{
    struct wire_finder *finder = &wiring->finder;
    vfd *stand_in = wiring->module;
    finder->played = play(wiring, finder->shown, finder->is_decided ? ~0U : wiring->given,
                          finder->played, time_min(until, horizon(wiring)));
    if (!finder->is_decided || vfd_now(finder->shown) < wiring_now(wiring))
        return;
    if (finder->host_has_ended)
        vfd_finish(finder->shown, wiring_now(wiring));
    drive_module(wiring, finder->shown);
    vfd_destroy(stand_in);
    *finder = (struct wire_finder){0};
}

/* ---- Guessing, and deciding ---- */

static struct peripheral *peripheral_on(struct wiring *wiring, const struct wires *wires)
{
    int data =
        max(wires->lines[__builtin_ctz(VFD_PIN_SIN)], wires->lines[__builtin_ctz(VFD_PIN_SDA)]);
    for (int i = 0; i < wiring->peripheral_count && data != NO_LINE; i++)
        if (wiring->peripherals[i].has_begun &&
            wiring->peripherals[i].data == wiring->kept.host_lines[data])
            return &wiring->peripherals[i];
    return NULL;
}

static void use_connection(struct wiring *wiring, const struct connection *connection)
{
    struct wires present = wiring_sample_wires(wiring, wired_pins(&connection->wires));
    struct peripheral *peripheral = peripheral_on(wiring, &connection->wires);
    if (connection->jumpers.link == wiring->info->link && peripheral == wiring->attached &&
        memcmp(&present, &connection->wires, sizeof present) == 0 &&
        (peripheral || wired_pins(&present) == (wiring->wired & wiring->info->inputs)))
        return;
    wiring_remove_found_wires(wiring);
    remake_stand_in(wiring, connection->jumpers.link);
    for (vfd_pins pins = wired_pins(&connection->wires) & ~wiring->given; pins; pins &= pins - 1)
        wiring_add_wire(wiring, pins & -pins,
                        wiring->kept.host_lines[connection->wires.lines[__builtin_ctz(pins)]]);
    if (peripheral)
        wiring_attach(wiring, peripheral);
    remake_stand_in(wiring, connection->jumpers.link);
}

/* Returns false if the module cannot be on that peripheral. */
static bool use_peripheral(struct wiring *wiring, struct peripheral *peripheral)
{
    vfd_link link = wiring_link_for(wiring, peripheral);
    if (!link || !wiring_may_attach(wiring, peripheral) ||
        (link != wiring->info->link && !wiring->finder.may_select_link))
        return false;
    wiring_remove_found_wires(wiring);
    remake_stand_in(wiring, link);
    wiring_attach(wiring, peripheral);
    remake_stand_in(wiring, link);
    return true;
}

void finder_try_peripheral(struct wiring *wiring, struct peripheral *peripheral)
{
    struct wire_finder *finder = &wiring->finder;
    if (peripheral->was_tried)
        return;
    peripheral->was_tried = true;
    if (use_peripheral(wiring, peripheral) && !finder->first_sender)
        finder->first_sender = peripheral;
    finder->deadline = time_min(finder->deadline, wiring->now + TEXT_WAIT);
}

static void decide(struct wiring *wiring)
{
    struct wire_finder *finder = &wiring->finder;
    vfd_pins found = wiring->wired & ~wiring->given;
    finder->is_decided = true;
    if (found) {
        wiring->may_select_link = false;
        wiring_move_link(wiring, finder->shown, wiring->info->link);
        wiring_note_found(wiring, found);
    }
    wiring_flush_monitor(wiring);
}

/* An HD44780's RS has not moved until there is text, and a bus shows its order only in some. */
static bool is_beyond_doubt(const struct finalist *found)
{
    bool is_bus = found->connection.jumpers.link == VFD_LINK_PARALLEL;
    return found->score.commands && score_makes_sense(&found->score) &&
           (!is_bus || found->score.characters >= 3 || found->score.commands > 2);
}

static vfd_time wait_for_better(const struct wiring *wiring, const struct finalist *found)
{
    if (!found)
        return wiring->finder.first_sender ? LOG_WAIT : SILENCE_WAIT;
    if (is_beyond_doubt(found))
        return 0;
    const struct sample *sample = &wiring->kept.sample;
    line_set others =
        sample_activity(sample, sample->count).fast & ~wired_lines(&found->connection.wires);
    if (__builtin_popcount(others) >= 4) /* a bus that has been initialised, and has no text yet */
        return SILENCE_WAIT;
    bool is_plain = found->standing == TEXT_FOR_A_DISPLAY ||
                    (found->standing == ONLY_READING && score_is_flawless(&found->score) &&
                     !found->score.line_feeds && !found->connection.jumpers.baud);
    return is_plain && !others ? TEXT_WAIT : LOG_WAIT;
}

/* A call to an address that a module can have outweighs a log at another rate. */
static bool calls_a_module(const struct wiring *wiring)
{
    for (int i = 0; i < wiring->peripheral_count; i++)
        for (size_t k = 0; k < COUNT(MODULE_ADDRESSES); k++)
            if (wiring->peripherals[i].called[MODULE_ADDRESSES[k]])
                return true;
    return false;
}

/* Returns how many hosts are found. Of two, the first peripheral to send is put first. */
static int find(struct wiring *wiring, struct finalist found[2])
{
    struct wire_finder *finder = &wiring->finder;
    struct bench bench = wiring_bench(wiring);
    struct connection start = {.jumpers.bus = wiring->info->bus,
                               .wires = wiring_sample_wires(wiring, wiring->given)};
    start.jumpers.link = finder->may_select_link ? VFD_LINK_DEFAULT : wiring->info->link;
    bench.work = finder->work;
    int count = find_wires(&bench, &start, wiring->given, wired_pins(&start.wires), found);
    finder->work = bench.work / 2; /* so that a late look still has some time */
    bench_release(&bench);
    if (count == 2 && finder->first_sender &&
        peripheral_on(wiring, &found[1].connection.wires) == finder->first_sender) {
        struct finalist first = found[1];
        found[1] = found[0];
        found[0] = first;
    }
    if (count && !found->score.commands && found->connection.jumpers.baud &&
        calls_a_module(wiring)) {
        finder->first_sender = NULL;
        return 0;
    }
    const struct peripheral *sender =
        count ? peripheral_on(wiring, &found->connection.wires) : NULL;
    if (sender && !peripheral_suits(sender, found->connection.jumpers.link))
        return 0;
    bool lacks_text = count && wired_pins(&found->connection.wires) & VFD_PIN_RS &&
                      !found->score.characters && found->score.bytes < 64;
    return lacks_text ? 0 : count;
}

static void use_nothing(struct wiring *wiring)
{
    use_connection(wiring,
                   &(struct connection){.jumpers.link = vfd_get_info(wiring->finder.shown)->link,
                                        .wires = wiring_sample_wires(wiring, wiring->given)});
}

static void note_other_host(struct wiring *wiring, struct connection other)
{
    struct writer *out = wiring_begin_note(wiring);
    struct wires given = wiring_sample_wires(wiring, wiring->given);
    struct option_words options;
    if (!out)
        return;
    other.jumpers.bus = VFD_BUS_DEFAULT;
    connection_to_options(&other, &given, &wiring->kept.sample.lines, &options);
    writer_puts(out, "these make as much sense: ");
    option_words_write(&options, out);
    writer_putc(out, '\n');
}

/* With nothing to be read, the module goes on the first peripheral that sent, or is let go on. */
static void look(struct wiring *wiring, bool is_last)
{
    struct wire_finder *finder = &wiring->finder;
    struct finalist found[2];
    int count = find(wiring, found);
    vfd_time now = wiring_now(wiring), wait = wait_for_better(wiring, count ? found : NULL);
    bool is_due = is_last || now >= finder->burst_began + wait;
    finder->looked_at = wiring->kept.sample.count;
    finder->deadline =
        finder->burst_began + (now < finder->burst_began + TEXT_WAIT ? TEXT_WAIT : wait);
    if (count && (is_due || !wiring->attached))
        use_connection(wiring, &found->connection);
    else if (is_due && !(finder->first_sender && use_peripheral(wiring, finder->first_sender)))
        use_nothing(wiring);
    if (!is_due)
        return;
    finder->deadline = VFD_NEVER;
    finder->last_edge = 0;
    if (is_last || count || finder->first_sender)
        decide(wiring);
    if (count == 2)
        note_other_host(wiring, found[1].connection);
}

void finder_see_edge(struct wiring *wiring, line_set line)
{
    struct wire_finder *finder = &wiring->finder;
    if (finder->deadline == VFD_NEVER &&
        (!finder->last_edge || wiring->now - finder->last_edge >= BURST_PAUSE)) {
        finder->burst_began = time_max(wiring->now, 1);
        memset(finder->edges, 0, sizeof finder->edges);
    }
    finder->last_edge = time_max(wiring->now, 1);
    if (line && finder->deadline == VFD_NEVER &&
        ++finder->edges[__builtin_ctz(line)] == BURST_EDGES)
        finder->deadline = wiring->now + TEXT_WAIT;
}

/* A host that reads a pin may be waiting for BUSY, so the guess had better be up to date. */
void finder_see_read(struct wiring *wiring)
{
    struct wire_finder *finder = &wiring->finder;
    if (is_searching(wiring) && finder->deadline != VFD_NEVER && !wiring->attached &&
        wiring->kept.sample.count > finder->looked_at && finder->extra_looks++ < MAX_EXTRA_LOOKS)
        look(wiring, false);
}

void finder_run(struct wiring *wiring)
{
    struct wire_finder *finder = &wiring->finder;
    size_t count = wiring->kept.sample.count;
    if (count >= SAMPLE_MAX_CHANGES / 2 || !wiring->kept.is_growing) {
        wiring_settle(wiring);
        return;
    }
    if (is_searching(wiring) && finder->deadline != VFD_NEVER &&
        (count >= finder->next_look || wiring->now >= finder->deadline)) {
        finder->next_look = 2 * count;
        look(wiring, false);
    }
    if (finder->is_decided && wiring_now(wiring) <= finder->allowed)
        follow(wiring, VFD_NEVER);
}

/* ---- For the runner ---- */

bool wiring_is_ahead(const struct wiring *wiring)
{
    return wiring->finder.shown && vfd_now(wiring->finder.shown) < wiring_now(wiring);
}

void wiring_follow(struct wiring *wiring, vfd_time until)
{
    wiring->finder.allowed = until;
    if (wiring->finder.shown)
        follow(wiring, until);
}

void wiring_host_has_ended(struct wiring *wiring)
{
    if (is_searching(wiring))
        look(wiring, true);
    wiring->finder.host_has_ended = wiring->finder.shown;
    wiring_follow(wiring, wiring->finder.allowed);
}

void wiring_settle(struct wiring *wiring)
{
    if (is_searching(wiring))
        look(wiring, true);
    if (wiring->finder.shown)
        follow(wiring, VFD_NEVER);
}

void finder_close(struct wiring *wiring)
{
    if (!wiring->finder.shown)
        return;
    vfd_destroy(wiring->module);
    wiring->module = wiring->finder.shown;
}
