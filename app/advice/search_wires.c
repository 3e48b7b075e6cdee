/* The wirings that are worth a trial, for each link. */
#include "app/advice/line_roles.h"
#include "app/advice/search.h"
#include "util/minmax.h"

enum { MOST_CLOCKS = 6, MOST_STROBES = 16, BUS_WIDTH = 8 };

/* A pin, and the lines to try on it. */
struct choice {
    vfd_pins pin;
    line_set lines;
    bool is_optional;
};

struct wire_search {
    struct search *search;
    struct connection connection;
    vfd_pins open; /* of the link's pins */
    struct line_roles roles;
};

static line_set free_lines(const struct wire_search *s)
{
    return s->search->activity.moving & ~wired_lines(&s->connection.wires);
}

static int *wire(struct wire_search *s, vfd_pins pin)
{
    return wire_of(&s->connection.wires, pin);
}

/* Tries every way to make the choices, which end with one for no pin. */
// NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than there are choices
static void choose(struct wire_search *s, const struct choice *choice)
{
    if (!choice->pin) {
        search_jumpers(s->search, s->connection);
        return;
    }
    if (!(choice->pin & s->open)) {
        choose(s, choice + 1);
        return;
    }
    for (line_set left = choice->lines & free_lines(s); left; left &= left - 1) {
        *wire(s, choice->pin) = __builtin_ctz(left);
        choose(s, choice + 1);
    }
    *wire(s, choice->pin) = NO_LINE;
    if (choice->is_optional)
        choose(s, choice + 1);
}

static line_set nearest(const struct wire_search *s, int count)
{
    return least_lines(free_lines(s), s->roles.distance, count);
}

/* A clock or strobe mostly has more edges than the lines that it clocks, so the busiest go first.
 */
static void for_each_clock(struct wire_search *s, vfd_pins pin, int most,
                           void (*search_around)(struct wire_search *s))
{
    const struct bench *bench = s->search->bench;
    double idleness[MAX_SAMPLE_LINES];
    for (int line = 0; line < MAX_SAMPLE_LINES; line++)
        idleness[line] = -(double)s->search->activity.edges[line];
    int before = *wire(s, pin);
    line_set left = pin & s->open ? free_lines(s) : only_line(before);
    for (; left && most > 0 && !search_is_over(s->search); most--) {
        *wire(s, pin) = __builtin_ctz(least_lines(left, idleness, 1));
        left &= ~only_line(*wire(s, pin));
        s->roles = line_roles_around(bench->sample, bench->searched, *wire(s, pin));
        search_around(s);
    }
    *wire(s, pin) = before;
}

/* ---- Serial links ---- */

static void search_clocked(struct wire_search *s)
{
    line_set data = nearest(s, 4);
    choose(s, (struct choice[]){{VFD_PIN_SIN, data, false},
                                {VFD_PIN_SDA, data, false},
                                {VFD_PIN_SS_N, s->roles.selects, true},
                                {0}});
}

/* ---- Buses ---- */

static void search_four_bits(struct wire_search *s)
{
    line_set near = nearest(s, 7);
    line_set controls = least_lines(near & s->roles.controls, s->roles.odd_changes, 3), reads = 0;
    for (int line = 0; line < MAX_SAMPLE_LINES; line++)
        reads |= line_is_in(controls, line) && s->roles.odd_changes[line] < 0.1 ? 1U << line : 0;
    choose(s, (struct choice[]){{VFD_PIN_RS, controls, false},
                                {VFD_PIN_RW, reads, true},
                                {1 << 4, near, false},
                                {1 << 5, near, false},
                                {1 << 6, near, false},
                                {1 << 7, near, false},
                                {0}});
}

/* `lines` has D0 to D7, a step apart. Some of a bus may never move, as D7 in plain text. */
static void try_eight_bits(struct wire_search *s, const int *lines, int step)
{
    struct wires before = s->connection.wires;
    line_set near = nearest(s, BUS_WIDTH + 3), bus = 0;
    line_set controls = near & s->roles.controls;
    bool fits = true;
    for (int bit = 0; bit < BUS_WIDTH; bit++) {
        int line = lines[(ptrdiff_t)bit * step];
        fits &= s->open >> bit & 1 || before.lines[bit] == line;
        bus |= only_line(s->connection.wires.lines[bit] = line);
    }
    if (fits && (__builtin_popcount(bus & near) >= 4 || !(s->open & VFD_PIN_DATA)))
        choose(s, (struct choice[]){{VFD_PIN_RS, controls, false},
                                    {VFD_PIN_RW, controls, true},
                                    {VFD_PIN_RD_N, controls, true},
                                    {0}});
    s->connection.wires = before;
}

/* A bus is on lines that are side by side, either way round, once its other pins are left out. */
static void search_runs(struct wire_search *s, const int order[MAX_SAMPLE_LINES])
{
    struct wires controls = s->connection.wires;
    for (int bit = 0; bit < BUS_WIDTH; bit++)
        controls.lines[bit] = NO_LINE;
    int lines[MAX_SAMPLE_LINES], count = 0;
    for (int i = 0; i < s->search->bench->sample->lines.count; i++)
        if (!line_is_in(wired_lines(&controls), order[i]))
            lines[count++] = order[i];
    for (int first = 0; first + BUS_WIDTH <= count; first++) {
        try_eight_bits(s, &lines[first], 1);
        try_eight_bits(s, &lines[first + BUS_WIDTH - 1], -1);
    }
}

static void search_eight_bits(struct wire_search *s)
{
    int as_listed[MAX_SAMPLE_LINES], by_name[MAX_SAMPLE_LINES];
    for (int line = 0; line < MAX_SAMPLE_LINES; line++)
        as_listed[line] = by_name[line] = line;
    if (!(s->open & VFD_PIN_DATA) && (wired_pins(&s->connection.wires) & 0x0F) == 0x0F) {
        try_eight_bits(
            s, (struct wires[]) { s->connection.wires } -> lines, 1);
        return;
    }
    lines_in_order(&s->search->bench->sample->lines, by_name);
    search_runs(s, by_name);
    if (memcmp(as_listed, by_name, sizeof by_name) != 0)
        search_runs(s, as_listed);
}

static void search_bus(struct wire_search *s)
{
    vfd_pins pins = s->open | wired_pins(&s->connection.wires);
    bool has_rs = pins & VFD_PIN_RS;
    if (has_rs && !(pins & VFD_PIN_E ? s->roles.pulses_high : s->roles.pulses_low))
        return;
    search_eight_bits(s);
    if (has_rs && !(wired_pins(&s->connection.wires) & 0x0F))
        search_four_bits(s);
}

/* ---- Each link in turn ---- */

static void search_link(struct wire_search s, vfd_pins closed, vfd_pins needed)
{
    const vfd *module = bench_module(s.search->bench, &s.connection.jumpers);
    vfd_info info = module ? *vfd_get_info(module) : (vfd_info){0};
    vfd_pins usable = info.link_inputs | (info.inputs & (VFD_PIN_RESET_N | VFD_PIN_HB));
    if (!module || needed & ~info.inputs & ~(vfd_pins)OUTPUT_PINS)
        return;
    for (vfd_pins unused = wired_pins(&s.connection.wires) & ~usable & ~needed; unused;
         unused &= unused - 1)
        *wire(&s, unused) = NO_LINE;
    s.open = info.link_inputs & ~wired_pins(&s.connection.wires) & ~closed;
    if (info.link == VFD_LINK_ASYNC)
        choose(&s, (struct choice[]){{VFD_PIN_SIN, ~0U, false}, {0}});
    else if (info.link == VFD_LINK_PARALLEL)
        for_each_clock(&s, info.link_inputs & (VFD_PIN_E | VFD_PIN_WR_N), MOST_STROBES, search_bus);
    else
        for_each_clock(&s, info.link_inputs & (VFD_PIN_SCK | VFD_PIN_SCL), MOST_CLOCKS,
                       search_clocked);
}

void search_wires(struct search *search, const struct connection *start, vfd_pins closed,
                  vfd_pins needed)
{
    static const struct jumpers links[] = {{.link = VFD_LINK_ASYNC},
                                           {.link = VFD_LINK_SYNC},
                                           {.link = VFD_LINK_SPI},
                                           {.link = VFD_LINK_I2C},
                                           {.link = VFD_LINK_PARALLEL, .bus = VFD_BUS_M68},
                                           {.link = VFD_LINK_PARALLEL, .bus = VFD_BUS_I80}};
    const struct jumpers *given = &start->jumpers;
    for (const struct jumpers *row = links; row < links + COUNT(links); row++) {
        struct wire_search s = {.search = search, .connection = *start};
        s.connection.jumpers.link = row->link;
        s.connection.jumpers.bus = row->bus;
        if ((!given->link || given->link == row->link) &&
            (!given->bus || !row->bus || given->bus == row->bus))
            search_link(s, closed, needed);
    }
}

void search_other_models(struct search *search, const struct connection *start, vfd_pins closed)
{
    unsigned searched[2] = {0}; /* the links of each command set */
    const char *name = NULL;
    for (size_t i = 0; i == 0 || name; name = vfd_model_name(i++)) {
        vfd *module = name ? vfd_create(&(vfd_config){.model = name}, NULL) : NULL;
        const vfd *plain = name ? module : bench_module(search->bench, &(struct jumpers){0});
        unsigned *links = &searched[plain && has_hd44780_commands(plain)], before = *links;
        for (vfd_link link = VFD_LINK_ASYNC; plain && vfd_link_name(link); link++)
            *links |= (unsigned)vfd_has_link(plain, link) << link;
        vfd_destroy(module);
        for (unsigned new = name ? *links & ~before : 0; new; new &= new - 1) {
            struct jumpers jumpers = {.model = name, .link = (vfd_link)__builtin_ctz(new)};
            if (!start->jumpers.link || start->jumpers.link == jumpers.link)
                search_wires(search,
                             &(struct connection){.jumpers = jumpers, .wires = start->wires},
                             closed, 0);
        }
    }
}

/* ---- Filling in what is open ---- */

/* /RESET is a line that makes one pulse, resets the module first of all, and spoils nothing. */
static void try_reset(const struct search *search, struct finalist *found)
{
    enum { MOST_EDGES = 5 };
    struct connection connection = found->connection;
    line_set left = search->activity.moving & ~wired_lines(&connection.wires);
    for (int line = 0; line < MAX_SAMPLE_LINES; line++) {
        if (!line_is_in(left, line) || search->activity.edges[line] > MOST_EDGES ||
            !sample_pulses_low(search->bench->sample, search->bench->searched, line))
            continue;
        *wire_of(&connection.wires, VFD_PIN_RESET_N) = line;
        struct score score = trial_run(search->bench, &connection, TRIAL_WHOLE);
        if (score.was_reset && score_is_flawless(&score) &&
            trial_run(search->bench, &connection, TRIAL_LONG).evidence >= found->score.evidence) {
            found->connection = connection;
            return;
        }
    }
}

/* An LED may hide a few bytes by chance, so a select that hides any must clearly help. */
static void doubt_select(struct search *search)
{
    enum { CLEAR_HELP = 8 };
    struct finalist without = *search->best;
    *wire_of(&without.connection.wires, VFD_PIN_SS_N) = NO_LINE;
    without.score = trial_run(search->bench, &without.connection, TRIAL_LONG);
    if (without.score.hash != search->best->score.hash && score_is_flawless(&without.score) &&
        without.score.evidence > search->best->score.evidence - CLEAR_HELP)
        *search->best = without;
}

/* More evidence only shows which of two hosts has more to say. */
static const struct finalist *other_host(const struct search *search)
{
    const struct finalist *best = search->best;
    for (const struct finalist *other = best + 1; other < best + search->count; other++)
        if (other->standing == best->standing && other->standing >= TEXT_FOR_A_DISPLAY &&
            score_is_flawless(&other->score) &&
            !(wired_lines(&other->connection.wires) & wired_lines(&best->connection.wires)))
            return other;
    return NULL;
}

int find_wires(struct bench *bench, const struct connection *start, vfd_pins closed,
               vfd_pins needed, struct finalist found[2])
{
    struct search search = search_begin(bench);
    search.only_finds_wires = true;
    search_wires(&search, start, closed, needed);
    search_end(&search);
    if (search.count &&
        wired_pins(&search.best->connection.wires) & ~wired_pins(&start->wires) & VFD_PIN_SS_N)
        doubt_select(&search);
    const struct finalist *other = other_host(&search);
    if (!other && !search_winner(&search))
        return 0;
    found[0] = *search.best;
    if (!((closed | wired_pins(&start->wires)) & VFD_PIN_RESET_N))
        try_reset(&search, found);
    if (other)
        found[1] = *other;
    return other ? 2 : 1;
}
