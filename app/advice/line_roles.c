#include "app/advice/line_roles.h"

#include <math.h>
#include <string.h>

#include "util/minmax.h"

static line_set changed_at(const struct sample *sample, size_t index)
{
    return sample->changes[index].high ^ sample->changes[index - 1].high;
}

static size_t next_edge(const struct sample *sample, size_t count, size_t from, int line)
{
    while (from < count && !line_is_in(changed_at(sample, from), line))
        from++;
    return from;
}

static void measure_distances(const struct sample *sample, size_t count, int clock,
                              double distance[MAX_SAMPLE_LINES])
{
    uint32_t edges[MAX_SAMPLE_LINES] = {0};
    for (size_t i = 1, before = 0, after = 0; i < count; i++) {
        if (after < i) {
            before = after;
            after = next_edge(sample, count, i, clock);
        }
        vfd_time time = sample->changes[i].time;
        vfd_time gap = time_min(before ? time - sample->changes[before].time : VFD_NEVER,
                                after < count ? sample->changes[after].time - time : VFD_NEVER);
        for (line_set left = changed_at(sample, i); left; left &= left - 1) {
            int line = __builtin_ctz(left);
            distance[line] += (64 - __builtin_clzll(gap | 1) - distance[line]) / ++edges[line];
        }
    }
}

/* A line's first change is left out: the bus may have been 8 bits wide until then. */
static void count_odd_changes(const struct sample *sample, size_t count, int clock,
                              double odd_changes[MAX_SAMPLE_LINES])
{
    uint32_t changes[MAX_SAMPLE_LINES] = {0};
    line_set latched = sample->changes[0].high, last_on_odd = 0, has_changed = 0;
    bool is_odd = false;
    for (size_t i = 1; (i = next_edge(sample, count, i, clock)) < count; i++) {
        line_set high = sample->changes[i - 1].high;
        if (!line_is_in(high, clock))
            continue;
        is_odd = !is_odd;
        for (line_set left = (high ^ latched) & has_changed; left; left &= left - 1) {
            int line = __builtin_ctz(left);
            bool after_odd = line_is_in(last_on_odd, line) != is_odd;
            odd_changes[line] += (after_odd - odd_changes[line]) / ++changes[line];
        }
        last_on_odd = is_odd ? last_on_odd | (high ^ latched) : last_on_odd & ~(high ^ latched);
        has_changed |= high ^ latched;
        latched = high;
    }
}

/* A line may be low once without a burst, while the host sets up its pins. */
static line_set find_selects(const struct sample *sample, size_t count, int clock)
{
    line_set clocked = 0, framed = 0, idled = 0, idled_again = 0;
    for (size_t i = 1; i < count; i++) {
        line_set changed = changed_at(sample, i), high = sample->changes[i].high;
        if (line_is_in(changed, clock))
            clocked |= ~sample->changes[i - 1].high;
        line_set rising = changed & high;
        framed |= rising & clocked;
        idled_again |= rising & ~clocked & idled;
        idled |= rising & ~clocked;
        clocked &= ~rising;
    }
    return framed & ~idled_again;
}

/* The fast lines that several times make three edges between two of the clock's, as a log does. */
static line_set find_restless(const struct sample *sample, size_t count, int clock)
{
    line_set once = 0, twice = 0, before = 0, restless = 0;
    for (size_t i = 1; i < count; i++) {
        line_set changed = changed_at(sample, i), often = changed & twice;
        restless |= often & before;
        before |= often;
        twice = line_is_in(changed, clock) ? 0 : twice | (changed & once);
        once = line_is_in(changed, clock) ? 0 : once | changed;
    }
    return restless & sample_activity(sample, count).fast;
}

/* Within about 4 ms of the clock on the whole; or for a slow host, about as near as its data is. */
static line_set find_near(const double distance[MAX_SAMPLE_LINES], int clock)
{
    double nearest = 64;
    line_set near = 0;
    for (int line = 0; line < MAX_SAMPLE_LINES; line++)
        nearest = line != clock && distance[line] > 0 ? fmin(nearest, distance[line]) : nearest;
    for (int line = 0; line < MAX_SAMPLE_LINES; line++)
        near |= distance[line] <= fmax(22, nearest + 3) ? only_line(line) : 0;
    return near;
}

/* A strobe is active for less time than it then rests. */
static void find_polarity(const struct sample *sample, size_t count, int clock,
                          struct line_roles *roles)
{
    int shorter[2] = {0}, longer[2] = {0}; /* than the level after; by level */
    vfd_time last_edge = 0, last_pulse = 0;
    for (size_t i = 1; (i = next_edge(sample, count, i, clock)) < count; i++) {
        vfd_time pulse = sample->changes[i].time - last_edge;
        bool high = line_is_in(sample->changes[i].high, clock);
        shorter[high] += 2 * last_pulse < pulse;
        longer[high] += last_pulse > 2 * pulse;
        last_edge += pulse;
        last_pulse = pulse;
    }
    roles->pulses_high = longer[1] <= 4 * shorter[1] + 2;
    roles->pulses_low = longer[0] <= 4 * shorter[0] + 2;
}

struct line_roles line_roles_around(const struct sample *sample, size_t count, int clock)
{
    struct line_roles roles = {.selects = find_selects(sample, count, clock)};
    measure_distances(sample, count, clock, roles.distance);
    roles.controls = find_near(roles.distance, clock) & ~find_restless(sample, count, clock);
    count_odd_changes(sample, count, clock, roles.odd_changes);
    find_polarity(sample, count, clock, &roles);
    return roles;
}

line_set least_lines(line_set lines, const double measure[MAX_SAMPLE_LINES], int count)
{
    line_set chosen = 0;
    for (; count > 0 && lines != chosen; count--) {
        int best = __builtin_ctz(lines & ~chosen);
        for (line_set left = lines & ~chosen; left; left &= left - 1)
            best = measure[__builtin_ctz(left)] < measure[best] ? __builtin_ctz(left) : best;
        chosen |= only_line(best);
    }
    return chosen;
}

static bool comes_before(const char *a, const char *b)
{
    struct numbered_name first = name_and_number(a), second = name_and_number(b);
    size_t shared = first.stem_length < second.stem_length ? first.stem_length : second.stem_length;
    int order = strncmp(a, b, shared);
    if (order)
        return order < 0;
    return first.stem_length != second.stem_length ? first.stem_length < second.stem_length
                                                   : first.number < second.number;
}

void lines_in_order(const struct line_names *lines, int order[MAX_SAMPLE_LINES])
{
    for (int line = 0; line < lines->count; line++) {
        int at = line;
        for (; at > 0 && comes_before(lines->names[line], lines->names[order[at - 1]]); at--)
            order[at] = order[at - 1];
        order[at] = line;
    }
}
