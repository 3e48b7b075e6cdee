#include "formats/trace/pin_map.h"

#include <string.h>

enum { WHOLE_SIGNAL = -1, HIGH_NIBBLE = 0xF0, ANY_PIN = (1 << PIN_COUNT) - 1 };

static struct excerpt shown(const char *text)
{
    return span_excerpt((struct span){text, strlen(text)});
}

static vfd_pins pins_with(const struct pin_map *map, enum evidence least)
{
    vfd_pins pins = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        pins |= (vfd_pins)(map->bindings[bit].evidence >= least) << bit;
    return pins;
}

/* The shallowest signal wins: in a simulation, the deeper ones are ports that are wired to it. */
static void keep_better(struct pin_binding *binding, struct pin_binding candidate)
{
    bool better = candidate.evidence != binding->evidence
                      ? candidate.evidence > binding->evidence
                      : candidate.signal->depth < binding->signal->depth;
    if (better)
        *binding = candidate;
    else if (candidate.evidence == binding->evidence &&
             candidate.signal->depth == binding->signal->depth &&
             strcmp(candidate.signal->code, binding->signal->code) != 0)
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
    for (candidate.position = 0; candidate.position < width; candidate.position++)
        keep_better(&map->bindings[8 - width + candidate.position], candidate);
    return true;
}

/* Returns false if the signal, or its bit of that index, has the wrong width for these pins. */
static bool try_signal(struct pin_map *map, vfd_pins pins, const struct trace_signal *signal,
                       int64_t index, enum evidence evidence)
{
    struct pin_binding candidate = {.signal = signal, .evidence = evidence};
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
            if (try_signal(map, pins, signal, index, BY_OPTION))
                best = MATCH_BOUND;
            else if (best == MATCH_NONE)
                best = MATCH_WRONG_WIDTH;
        }
    }
    return best;
}

/* "tx", "PORTB[3]", or a vector as our messages list it: "bus[7:0]". */
static enum match bind_signal(struct pin_map *map, const struct signal_table *signals,
                              vfd_pins pins, const char *name)
{
    enum match match =
        bind_matches(map, signals, pins, (struct span){name, strlen(name)}, WHOLE_SIGNAL);
    const char *bracket = strrchr(name, '['), *at = bracket;
    uint64_t index = 0, right = 0;
    if (match != MATCH_NONE || !bracket || !scan_char(&at, '[') || !scan_number(&at, 10, &index) ||
        index > INT32_MAX)
        return match;
    bool range = scan_char(&at, ':') && scan_number(&at, 10, &right);
    if (strcmp(at, "]") != 0)
        return MATCH_NONE;
    return bind_matches(map, signals, pins, span_between(name, bracket),
                        range ? WHOLE_SIGNAL : (int64_t)index);
}

static bool apply_option(struct pin_map *map, const struct signal_table *signals,
                         struct reader *reader, const char *option)
{
    const char *equals = strchr(option, '='), *file = reader->name;
    vfd_pins pins = equals ? pin_find(span_excerpt(span_between(option, equals)).text) : 0;
    if (!pins)
        return error_set(reader->error,
                         "--pin %s: expected PIN=SIGNAL. The pins are %s, and D for the whole bus",
                         shown(option).text, pin_list(ANY_PIN).text);
    if (pins & pins_with(map, BY_OPTION))
        return error_set(reader->error, "--pin %s: that pin already has a signal",
                         shown(option).text);

    enum match match = bind_signal(map, signals, pins, equals + 1);
    const char *trouble = pins == VFD_PIN_DATA ? "the bus needs a vector of 4 or 8 bits"
                                               : "a pin needs one bit, such as NAME[0] of a vector";
    return match == MATCH_BOUND ||
           error_set(reader->error, "%s: --pin %s: %s. The file's signals are: %s", file,
                     shown(option).text, match == MATCH_NONE ? "there is no such signal" : trouble,
                     signal_table_describe(signals).text);
}

/* ---- What the names say ---- */

static bool is_chosen(const struct pin_map *map, const struct trace_signal *signal)
{
    for (int bit = 0; bit < PIN_COUNT; bit++) {
        const struct pin_binding *binding = &map->bindings[bit];
        if (binding->evidence == BY_OPTION && strcmp(binding->signal->code, signal->code) == 0)
            return true;
    }
    return false;
}

/* A lone signal is SIN whatever it is called, even D0, as analysers call their first channel. */
static void bind_by_names(struct pin_map *map, const struct signal_table *signals)
{
    const struct trace_signal *lone = NULL;
    bool several = false;
    for (size_t i = 0; i < signals->count; i++) {
        const struct trace_signal *signal = &signals->items[i];
        vfd_pins named = pin_by_name(signal->name);
        if (is_chosen(map, signal))
            continue;
        try_signal(map, named, signal, WHOLE_SIGNAL, BY_NAME);
        try_signal(map, pin_by_alias(signal->name), signal, WHOLE_SIGNAL, BY_ALIAS);
        if (named & ~(vfd_pins)VFD_PIN_DATA)
            continue;
        several |= lone && strcmp(lone->code, signal->code) != 0;
        lone = signal;
    }
    if (lone && !several && !(pins_with(map, BY_NAME) & VFD_PIN_SIN))
        try_signal(map, VFD_PIN_SIN, lone, WHOLE_SIGNAL, BY_NAME);
}

static bool has_all(vfd_pins pins, vfd_pins wanted)
{
    return (pins & wanted) == wanted;
}

static vfd_bus bus_with_rs(vfd_pins pins)
{
    if (has_all(pins, VFD_PIN_RS | VFD_PIN_E))
        return VFD_BUS_M68;
    return has_all(pins, VFD_PIN_RS | VFD_PIN_WR_N) ? VFD_BUS_I80 : VFD_BUS_DEFAULT;
}

/* Every simulation has a `clk`, so that alias implies the sync link only if the data is MOSI. */
static vfd_link link_of(const struct pin_map *map)
{
    vfd_pins sure = pins_with(map, BY_NAME), likely = pins_with(map, BY_ALIAS);
    vfd_pins bus = sure & VFD_PIN_SIN ? sure : likely;
    const struct trace_signal *data = map->bindings[__builtin_ctz(VFD_PIN_SIN)].signal;
    if (has_all(sure, OPEN_DRAIN_PINS))
        return VFD_LINK_I2C;
    if (data && (sure & VFD_PIN_SCK || strcasecmp(data->name, "MOSI") == 0))
        return VFD_LINK_SYNC;
    if (bus_with_rs(bus) || (bus & VFD_PIN_WR_N && bus & HIGH_NIBBLE))
        return VFD_LINK_PARALLEL;
    return VFD_LINK_DEFAULT;
}

bool pin_map_propose(struct pin_map *map, const struct signal_table *signals, struct reader *reader)
{
    for (size_t i = 0; i < reader->options.pin_count; i++)
        if (!apply_option(map, signals, reader, reader->options.pins[i]))
            return false;
    bind_by_names(map, signals);
    if (!reader->header.link)
        reader->header.link = link_of(map);
    if (bus_with_rs(pins_with(map, BY_ALIAS)) == VFD_BUS_I80)
        reader->header.bus = VFD_BUS_I80;
    return true;
}

/* ---- What the module needs ---- */

/* The 7806's bus, which has RS, also works with its low four lines left open. */
static vfd_pins required_pins(const vfd_info *module)
{
    vfd_pins data = module->link_inputs & VFD_PIN_RS ? HIGH_NIBBLE : VFD_PIN_DATA;
    return module->link_inputs & (data | VFD_PIN_SIN | VFD_PIN_SCK | VFD_PIN_WR_N | VFD_PIN_E |
                                  VFD_PIN_RS | OPEN_DRAIN_PINS);
}

static bool fail_missing(const struct pin_map *map, const struct signal_table *signals,
                         struct reader *reader, vfd_pins missing)
{
    const vfd_info *module = reader->module;
    bool other_bus = bus_with_rs(pins_with(map, BY_ALIAS)) && !(module->inputs & VFD_PIN_RS);
    return error_set(
        reader->error,
        "%s: the %s link of %s needs a signal for %s: %sgive --pin %s=SIGNAL, or another "
        "--link. The file's signals are: %s",
        reader->name, vfd_link_name(module->link), module->name, pin_list(missing).text,
        other_bus ? "choose a model that has RS with -m gu128x32f-7806a, or " : "",
        pin_name(__builtin_ctz(missing)), signal_table_describe(signals).text);
}

/* A plain RESET may be active high or low, so it is left out, with a note. */
static void note_binding(const struct reader *reader, const struct pin_binding *binding, int bit,
                         bool kept)
{
    struct excerpt name = shown(binding->signal->name);
    if (binding->evidence == BY_ALIAS && kept && binding->position == 0)
        reader_note(reader, "taking %s as %s", name.text,
                    signal_width(binding->signal) > 1 ? "the data bus" : pin_name(bit));
    else if (binding->evidence == BY_ALIAS && 1U << bit == VFD_PIN_RESET_N)
        reader_note(reader, "%s is left out: if it is active low, add --pin RESET_N=%s", name.text,
                    name.text);
    else if (binding->evidence == BY_OPTION && !kept && !(1U << bit & OUTPUT_PINS))
        reader_note(reader, "%s is left out: %s does not listen to %s beside its %s link",
                    name.text, reader->module->name, pin_name(bit),
                    vfd_link_name(reader->module->link));
}

bool pin_map_finish(struct pin_map *map, const struct signal_table *signals, struct reader *reader)
{
    const vfd_info *module = reader->module;
    vfd_pins sure = pins_with(map, BY_NAME);
    vfd_pins found = sure | (pins_with(map, BY_ALIAS) & module->link_inputs);
    vfd_pins kept = found & module->inputs;
    if (required_pins(module) & ~found)
        return fail_missing(map, signals, reader, required_pins(module) & ~found);
    if (!(kept & (VFD_PIN_WR_N | VFD_PIN_E)))
        kept &= ~(vfd_pins)VFD_PIN_DATA;
    map->bound = kept;

    for (int bit = 0; bit < PIN_COUNT; bit++) {
        struct pin_binding *binding = &map->bindings[bit];
        if (binding->tie && kept >> bit & 1)
            return error_set(reader->error, "%s: %s could be %s or %s: choose with --pin %s=SIGNAL",
                             reader->name, pin_name(bit), shown(binding->signal->path).text,
                             shown(binding->tie->path).text, pin_name(bit));
        if (binding->signal)
            note_binding(reader, binding, bit, kept >> bit & 1);
    }
    return true;
}
