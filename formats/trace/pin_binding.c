#include "formats/trace/pin_binding.h"

#include <inttypes.h>
#include <stdio.h>

#include "util/minmax.h"

enum { ANY_PIN = (1 << PIN_COUNT) - 1 };

vfd_pins pin_map_found(const struct pin_map *map, enum evidence least)
{
    vfd_pins pins = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        pins |= (vfd_pins)(map->bindings[bit].evidence >= least) << bit;
    return pins;
}

/* Of two with the same claim the shallower wins: in a simulation, the deeper is a port of it. */
static int compare_claims(const struct pin_binding *a, const struct pin_binding *b)
{
    if (a->evidence != b->evidence)
        return (int)a->evidence - (int)b->evidence;
    if (a->match.unmarked != b->match.unmarked)
        return b->match.unmarked - a->match.unmarked;
    return b->signal->depth - a->signal->depth;
}

static void keep_better(struct pin_binding *binding, struct pin_binding candidate)
{
    int order = compare_claims(&candidate, binding);
    if (order > 0)
        *binding = candidate;
    else if (order == 0 && strcmp(candidate.signal->code, binding->signal->code) != 0)
        binding->tie = candidate.signal;
}

/* Where the bit with that index is in a value, counted from the right; or -1. */
static int position_of(const struct trace_signal *signal, int64_t index)
{
    int64_t position =
        signal->left >= signal->right ? index - signal->right : signal->right - index;
    return position >= 0 && position < signal_width(signal) && position <= PIN_MAP_MAX_BIT
               ? (int)position
               : -1;
}

/* A vector of four bits is a 4-bit bus, which is D4 to D7. */
static bool try_bus(struct pin_map *map, struct pin_binding candidate)
{
    int64_t width = signal_width(candidate.signal);
    if (width != 4 && width != 8)
        return false;
    candidate.guessed_order = candidate.signal->left < candidate.signal->right;
    for (candidate.position = 0; candidate.position < width; candidate.position++)
        keep_better(&map->bindings[8 - width + candidate.position], candidate);
    return true;
}

/* Returns false if the signal, or its bit of that index, has the wrong width for these pins. */
bool pin_map_offer(struct pin_map *map, vfd_pins pins, struct pin_binding candidate, int64_t index)
{
    const struct trace_signal *signal = candidate.signal;
    if (!pins || !signal->has_bits)
        return false;
    if (pins == VFD_PIN_DATA)
        return index == WHOLE_SIGNAL && try_bus(map, candidate);
    if (index == WHOLE_SIGNAL ? signal_width(signal) > 1
                              : (candidate.position = position_of(signal, index)) < 0)
        return false;
    keep_better(&map->bindings[__builtin_ctz(pins)], candidate);
    return true;
}

/* ---- What the options say ---- */

/* The name may begin with any number of its scopes. */
static bool has_name(const struct trace_signal *signal, struct span name, bool any_case)
{
    size_t length = strlen(signal->path);
    if (name.length > length)
        return false;
    const char *tail = signal->path + length - name.length;
    return (tail == signal->path || tail[-1] == '.') &&
           (any_case ? strncasecmp : strncmp)(tail, name.start, name.length) == 0;
}

enum match { MATCH_NONE, MATCH_WRONG_WIDTH, MATCH_BOUND };

static enum match bind_matches(struct pin_map *map, const struct signal_table *signals,
                               vfd_pins pins, struct span name, int64_t index)
{
    enum match best = MATCH_NONE;
    for (int any_case = 0; any_case <= 1 && best == MATCH_NONE; any_case++) {
        for (size_t i = 0; i < signals->count; i++) {
            const struct trace_signal *signal = &signals->items[i];
            if (!has_name(signal, name, any_case))
                continue;
            if (pin_map_offer(map, pins,
                              (struct pin_binding){.signal = signal, .evidence = BY_OPTION}, index))
                best = MATCH_BOUND;
            else if (best == MATCH_NONE)
                best = MATCH_WRONG_WIDTH;
        }
    }
    return best;
}

/* One bit of a vector, or of a bus that was dumped bit by bit. */
static enum match bind_bit(struct pin_map *map, const struct signal_table *signals, vfd_pins pin,
                           struct span name, int64_t index)
{
    static const char *const brackets[][2] = {
        {"[", "]"}, {"(", ")"}, {"", ""}, {"_", ""}, {" ", ""}};
    enum match best = bind_matches(map, signals, pin, name, index);
    for (size_t i = 0; i < COUNT(brackets) && best != MATCH_BOUND; i++) {
        char text[256];
        snprintf(text, sizeof text, "%.*s%s%" PRId64 "%s", (int)name.length, name.start,
                 brackets[i][0], index, brackets[i][1]);
        if (bind_matches(map, signals, pin, span_rest_of_line(text), WHOLE_SIGNAL) == MATCH_BOUND)
            best = MATCH_BOUND;
    }
    return best;
}

/* The bit `left` is D7. The map changes only if all the bits are there. */
static enum match bind_slice(struct pin_map *map, const struct signal_table *signals,
                             struct span name, int64_t left, int64_t right)
{
    int64_t width = imaxabs(left - right) + 1;
    struct pin_map trial = *map;
    enum match match = width == 4 || width == 8 ? MATCH_BOUND : MATCH_WRONG_WIDTH;
    for (int i = 0; i < width && match == MATCH_BOUND; i++)
        match = bind_bit(&trial, signals, 0x80U >> i, name, left > right ? left - i : left + i);
    if (match == MATCH_BOUND)
        *map = trial;
    return match;
}

/* "tx", "PORTB[3]" or "port[3:0]"; for the bus also "data", if its bits are signals of their own.
 */
static enum match bind_signal(struct pin_map *map, const struct signal_table *signals,
                              vfd_pins pins, const char *name)
{
    static const int slices[][2] = {{7, 0}, {7, 4}, {3, 0}};
    struct span whole = {name, strlen(name)};
    enum match match = bind_matches(map, signals, pins, whole, WHOLE_SIGNAL);
    for (size_t i = 0; i < COUNT(slices) && match == MATCH_NONE && pins == VFD_PIN_DATA; i++)
        match = bind_slice(map, signals, whole, slices[i][0], slices[i][1]);

    const char *bracket = strrchr(name, '['), *at = bracket;
    uint64_t left = 0, right = 0;
    if (match != MATCH_NONE || !bracket || !scan_char(&at, '[') || !scan_number(&at, 10, &left))
        return match;
    if (!scan_char(&at, ':') || !scan_number(&at, 10, &right))
        right = left;
    if (strcmp(at, "]") != 0 || (left | right) > INT32_MAX)
        return MATCH_NONE;
    struct span stem = span_between(name, bracket);
    if (pins == VFD_PIN_DATA)
        return bind_slice(map, signals, stem, (int64_t)left, (int64_t)right);
    return left == right ? bind_bit(map, signals, pins, stem, (int64_t)left) : MATCH_WRONG_WIDTH;
}

/* With no stem, any will do: 2 is also D2, CH02 and "Channel 2". */
static enum match bind_numbered(struct pin_map *map, const struct signal_table *signals,
                                vfd_pins pin, const char *stem, int number)
{
    for (const struct trace_signal *signal = signals->items;
         signal < signals->items + signals->count; signal++) {
        struct numbered_name name = name_and_number(signal->name);
        if (name.number == number &&
            (!*stem || (strlen(stem) == name.stem_length &&
                        strncasecmp(stem, signal->name, name.stem_length) == 0)))
            pin_map_offer(map, pin, (struct pin_binding){.signal = signal, .evidence = BY_OPTION},
                          WHOLE_SIGNAL);
    }
    return pin_map_found(map, BY_OPTION) & pin ? MATCH_BOUND : MATCH_NONE;
}

static enum match bind_range(struct pin_map *map, const struct signal_table *signals,
                             const struct line_range *range)
{
    enum match match = range->pins ? MATCH_BOUND : MATCH_WRONG_WIDTH;
    int number = range->first;
    for (vfd_pins left = range->pins; left && match == MATCH_BOUND; left &= left - 1) {
        match = bind_numbered(map, signals, left & -left, range->stem, number);
        number += range->step;
    }
    return match;
}

static enum match bind_option(struct pin_map *map, const struct signal_table *signals,
                              vfd_pins pins, const char *name)
{
    struct pin_map own = {0};
    struct line_range range;
    enum match match = bind_signal(&own, signals, pins, name);
    if (match == MATCH_NONE && pins == VFD_PIN_DATA && line_range_parse(name, &range))
        match = bind_range(&own, signals, &range);
    for (vfd_pins left = pins; left; left &= left - 1)
        map->bindings[__builtin_ctz(left)] = own.bindings[__builtin_ctz(left)];
    map->chosen |= pins;
    return match == MATCH_NONE && strcasecmp(name, "none") == 0 ? MATCH_BOUND : match;
}

bool pin_map_apply_option(struct pin_map *map, const struct signal_table *signals,
                          struct reader *reader, const char *option)
{
    const char *equals = strchr(option, '='), *file = reader->name;
    vfd_pins pins = equals ? pin_find(span_excerpt(span_between(option, equals)).text) : 0;
    if (!pins)
        return error_set(reader->error,
                         "--pin %s: expected PIN=SIGNAL. The pins are %s, and D for the whole bus",
                         name_excerpt(option).text, pin_list(ANY_PIN).text);

    enum match match = bind_option(map, signals, pins, equals + 1);
    _Static_assert(PIN_MAP_MAX_BIT + 1 == 1024, "the messages name this limit");
    const char *trouble =
        pins == VFD_PIN_DATA ? "the bus needs a vector of 4 or 8 bits, a slice such as "
                               "NAME[7:4] of the rightmost 1024, or as many lines, such as 2..9"
                             : "a pin needs one bit, such as NAME[0], of a vector's rightmost 1024";
    return match == MATCH_BOUND ||
           error_set(reader->error, "%s: --pin %s: %s. The file's signals are: %s", file,
                     name_excerpt(option).text,
                     match == MATCH_NONE ? "there is no such signal" : trouble,
                     signal_table_describe(signals).text);
}
