#include "app/advice/search.h"

#include "util/baud_rates.h"
#include "util/minmax.h"

/* A rank is a trial's evidence, less the price of each choice that was made to get it. */
enum { FOR_ANY = -3, FOR_EACH_WIRE = -2, FOR_EACH_JUMPER = -1, FOR_A_FLAW = -1, CLEAR_LEAD = 3 };
enum { FOR_A_SELECT = 3 }; /* since few lines frame a clock by chance */

enum { STANDING_STEP = 10000 };

struct search search_begin(struct bench *bench)
{
    return (struct search){.bench = bench,
                           .activity = sample_activity(bench->sample, bench->searched)};
}

/* Whether nothing else that moves could be what the host meant. */
static bool is_only_reading(const struct search *search, const struct finalist *finalist)
{
    const struct line_activity *activity = &search->activity;
    line_set wired = wired_lines(&finalist->connection.wires);
    if (__builtin_popcount(wired) == 1 && !finalist->score.mistakes && finalist->score.weight >= 8)
        return true; /* so many different frames, each with its stop bit, are a UART's */
    if (__builtin_popcount(activity->fast ? activity->fast : activity->moving) == 1)
        return wired == (activity->fast ? activity->fast : activity->moving);
    return activity->fast && !(activity->fast & ~wired) && score_is_flawless(&finalist->score) &&
           finalist->score.bytes > 1;
}

/* A run of eight lines is few choices, but one more than the 4-bit bus that may be half of it. */
static int count_choices(vfd_pins pins)
{
    if ((pins & VFD_PIN_DATA) != VFD_PIN_DATA)
        return __builtin_popcount(pins);
    return __builtin_popcount(pins & ~(vfd_pins)VFD_PIN_DATA) + (pins & VFD_PIN_RS ? 6 : 2);
}

static void rank(const struct search *search, struct finalist *finalist)
{
    const struct score *score = &finalist->score;
    const struct jumpers *jumpers = &finalist->connection.jumpers;
    int moved = !!jumpers->model + !!jumpers->baud + !!jumpers->level + !!jumpers->address;
    vfd_pins pins = wired_pins(&finalist->connection.wires);
    int net = score->evidence + FOR_ANY + FOR_EACH_WIRE * count_choices(pins) +
              (pins & VFD_PIN_SS_N ? FOR_A_SELECT : 0);
    bool is_plain = score_is_flawless(score) && score->evidence > 3 * score->weight / 2;
    enum standing standing = is_plain && !moved && !score->line_feeds ? TEXT_FOR_A_DISPLAY : TEXT;
    if (net < 0 || !score_makes_sense(score))
        standing = is_only_reading(search, finalist) ? ONLY_READING : UNCONVINCING;
    else if (score->commands)
        standing = COMMANDS;
    finalist->standing = standing;
    finalist->rank = STANDING_STEP * (int)standing + net + FOR_EACH_JUMPER * moved +
                     (score_is_flawless(score) ? 0 : FOR_A_FLAW);
}

static void keep_if_good(struct search *search, const struct connection *connection,
                         enum trial_length length)
{
    struct finalist new = {.connection = *connection,
                           .score = trial_run(search->bench, connection, length)};
    if (!new.score.bytes)
        return;
    rank(search, &new);
    int at = 0;
    while (at < search->count && search->best[at].score.hash != new.score.hash)
        at++;
    if (at == MAX_FINALISTS)
        at--;
    if (at < search->count && search->best[at].rank >= new.rank)
        return;
    search->count = max(search->count, at + 1);
    for (; at > 0 && search->best[at - 1].rank < new.rank; at--)
        search->best[at] = search->best[at - 1];
    search->best[at] = new;
}

void search_offer(struct search *search, const struct connection *connection)
{
    if (!bench_is_spent(search->bench))
        keep_if_good(search, connection, TRIAL_SHORT);
}

static void offer_rates(struct search *search, struct connection connection, vfd_info info)
{
    for (size_t i = 0; i < COUNT(BAUD_RATES); i++) {
        for (vfd_level level = VFD_LEVEL_CMOS; vfd_level_name(level); level++) {
            connection.jumpers.baud = BAUD_RATES[i].baud == info.baud ? 0 : BAUD_RATES[i].baud;
            connection.jumpers.level = level == info.level ? VFD_LEVEL_DEFAULT : level;
            if (BAUD_RATES[i].is_common)
                search_offer(search, &connection);
        }
    }
}

static void offer_addresses(struct search *search, struct connection connection, int64_t own)
{
    for (size_t i = 0; i < COUNT(MODULE_ADDRESSES); i++) {
        connection.jumpers.address = MODULE_ADDRESSES[i] == own ? 0 : MODULE_ADDRESSES[i];
        search_offer(search, &connection);
    }
}

void search_jumpers(struct search *search, struct connection connection)
{
    const vfd *module = bench_module(search->bench, &connection.jumpers);
    int64_t address = 0;
    if (!module)
        return;
    vfd_info info = *vfd_get_info(module);
    if (info.link == VFD_LINK_ASYNC && search->bench->sample->count)
        offer_rates(search, connection, info);
    else if (info.link == VFD_LINK_I2C && vfd_get_value(module, "i2c_address", &address))
        offer_addresses(search, connection, address);
    else
        search_offer(search, &connection);
    connection.skips_first_rise = search->only_finds_wires && info.link_inputs & VFD_PIN_SCK;
    if (connection.skips_first_rise)
        search_offer(search, &connection);
}

bool search_is_over(const struct search *search)
{
    const struct score *best = &search->best->score;
    return bench_is_spent(search->bench) ||
           (search->count && search->best->standing && best->commands &&
            wired_pins(&search->best->connection.wires) & VFD_PIN_RS && score_is_flawless(best) &&
            best->weight >= 8 && score_sense(best) >= 1.5);
}

void search_end(struct search *search)
{
    struct search before = *search;
    search->count = 0;
    for (int i = 0; i < before.count; i++)
        keep_if_good(search, &before.best[i].connection, TRIAL_LONG);
}

static bool has_wires_of(const struct wires *wires, const struct wires *other)
{
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (other->lines[bit] != NO_LINE && other->lines[bit] != wires->lines[bit])
            return false;
    return true;
}

const struct finalist *search_winner(const struct search *search)
{
    const struct finalist *best = search->best;
    if (!search->count || !best->standing)
        return NULL;
    for (const struct finalist *rival = best + 1; rival < best + search->count; rival++)
        if (rival->rank > best->rank - CLEAR_LEAD &&
            !has_wires_of(&rival->connection.wires, &best->connection.wires))
            return NULL;
    return best;
}
