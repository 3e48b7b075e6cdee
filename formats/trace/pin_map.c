#include "formats/trace/pin_map.h"

#include <inttypes.h>
#include <string.h>

#include "util/minmax.h"

static bool has_all(vfd_pins pins, vfd_pins wanted)
{
    return (pins & wanted) == wanted;
}

static const struct pin_binding *binding_of(const struct pin_map *map, vfd_pins pin)
{
    return &map->bindings[__builtin_ctz(pin)];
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

static enum evidence evidence_of(const char *name, struct pin_match match, struct span own_prefix)
{
    if (!match.prefix)
        return match.is_alias ? BY_ALIAS : BY_NAME;
    if (match.of_display || (match.prefix == own_prefix.length &&
                             strncasecmp(name, own_prefix.start, match.prefix) == 0))
        return BY_OWN_PREFIX;
    return match.is_alias ? BY_PREFIXED_ALIAS : BY_PREFIXED_NAME;
}

/* An analyser calls its channels D0 and so on. If --pin makes one of them a strobe, and no signal
 * has a strobe's name, that is all they mean. */
static bool data_names_are_channels(const struct pin_map *map, const struct signal_table *signals)
{
    bool is_strobe = false;
    for (vfd_pins pins = pin_map_found(map, BY_OPTION) & ~(vfd_pins)VFD_PIN_DATA; pins;
         pins &= pins - 1) {
        const struct trace_signal *signal = binding_of(map, pins)->signal;
        is_strobe |= signal_width(signal) == 1 && pin_find(signal->name) & VFD_PIN_DATA;
    }
    for (size_t i = 0; i < signals->count && is_strobe; i++)
        is_strobe = !(pin_match(signals->items[i].name).pins & (VFD_PIN_E | VFD_PIN_WR_N));
    return is_strobe;
}

static void bind_by_names(struct pin_map *map, const struct signal_table *signals,
                          struct span own_prefix)
{
    vfd_pins closed = map->chosen & ~pin_map_found(map, BY_OPTION);
    if (data_names_are_channels(map, signals))
        closed |= VFD_PIN_DATA;
    for (size_t i = 0; i < signals->count; i++) {
        struct pin_binding candidate = {.signal = &signals->items[i]};
        candidate.match = pin_match(candidate.signal->name);
        candidate.evidence = evidence_of(candidate.signal->name, candidate.match, own_prefix);
        if (!(candidate.match.pins & closed) && !is_chosen(map, candidate.signal))
            pin_map_offer(map, candidate.match.pins, candidate, WHOLE_SIGNAL);
    }
}

/* The words before the name of the pin that most surely belongs to a link. */
static struct span own_prefix_of(const struct pin_map *map)
{
    static const vfd_pins telling[] = {VFD_PIN_RS, VFD_PIN_SIN, VFD_PIN_WR_N, VFD_PIN_SDA};
    const struct pin_binding *best = binding_of(map, telling[0]);
    for (size_t i = 1; i < COUNT(telling); i++)
        if (binding_of(map, telling[i])->evidence > best->evidence)
            best = binding_of(map, telling[i]);
    return best->signal && !best->tie ? (struct span){best->signal->name, best->match.prefix}
                                      : (struct span){"", 0};
}

static vfd_bus bus_with_rs(vfd_pins pins)
{
    if (has_all(pins, VFD_PIN_RS | VFD_PIN_E))
        return VFD_BUS_M68;
    return has_all(pins, VFD_PIN_RS | VFD_PIN_WR_N) ? VFD_BUS_I80 : VFD_BUS_DEFAULT;
}

static vfd_bus bus_of(const struct pin_map *map)
{
    vfd_bus bus = VFD_BUS_DEFAULT;
    for (enum evidence least = BY_NAME; least > BY_NOTHING && !bus; least--)
        bus = bus_with_rs(pin_map_found(map, least));
    return bus;
}

/* Every simulation has a `clk`, so that alias implies a clocked link only if the data is MOSI. */
static bool is_clocked(const struct pin_map *map)
{
    const struct pin_binding *clock = binding_of(map, VFD_PIN_SCK);
    const struct trace_signal *data = binding_of(map, VFD_PIN_SIN)->signal;
    if (clock->evidence >= BY_OWN_PREFIX && !clock->match.is_alias)
        return true;
    return data && (strcasestr(data->name, "MOSI") || strcasestr(data->name, "COPI") ||
                    (clock->signal && strcasestr(data->name, "SDI")) ||
                    (clock->signal && strcasestr(data->name, "DIN")));
}

/* The link whose pins have the best evidence. If none has all, the one that the others suggest, so
 * that its missing pins are asked for. D0 to D7 suggest nothing: analysers call any channels so. */
static vfd_link link_of(const struct pin_map *map)
{
    vfd_pins pins = 0;
    for (enum evidence least = BY_NAME; least > BY_NOTHING; least--) {
        pins = pin_map_found(map, least);
        if (has_all(pins, OPEN_DRAIN_PINS))
            return VFD_LINK_I2C;
        if (is_clocked(map) && pins & (VFD_PIN_SIN | VFD_PIN_SCK) &&
            binding_of(map, VFD_PIN_SIN)->signal)
            return VFD_LINK_SYNC;
        if (bus_with_rs(pins) || (pins & VFD_PIN_WR_N && pins & HIGH_NIBBLE))
            return VFD_LINK_PARALLEL;
        if (pins & VFD_PIN_SIN && least >= BY_OWN_PREFIX)
            break;
    }
    bool has_bus = pins & VFD_PIN_RS ||
                   pin_map_found(map, BY_PREFIXED_NAME) & (VFD_PIN_E | VFD_PIN_RW | VFD_PIN_WR_N);
    if (pins & VFD_PIN_SIN)
        return VFD_LINK_DEFAULT;
    if (has_bus || (pins & VFD_PIN_DATA) == HIGH_NIBBLE)
        return VFD_LINK_PARALLEL;
    if (pins & OPEN_DRAIN_PINS)
        return VFD_LINK_I2C;
    return is_clocked(map) || pins & VFD_PIN_SS_N ? VFD_LINK_SYNC : VFD_LINK_DEFAULT;
}

bool pin_map_propose(struct pin_map *map, const struct signal_table *signals, struct reader *reader)
{
    for (size_t i = 0; i < reader->options.pin_count; i++)
        if (!pin_map_apply_option(map, signals, reader, reader->options.pins[i]))
            return false;
    bind_by_names(map, signals, (struct span){"", 0});
    bind_by_names(map, signals, own_prefix_of(map));
    if (signals->count == 1 && !map->chosen) /* whatever it is called */
        pin_map_offer(map, VFD_PIN_SIN,
                      (struct pin_binding){.signal = signals->items, .evidence = BY_NAME},
                      WHOLE_SIGNAL);
    reader->header.has_busy_line = pin_map_found(map, BY_ALIAS) & (VFD_PIN_SBUSY | VFD_PIN_PBUSY);
    if (!reader->header.link) {
        reader->header.link = link_of(map);
        reader->header.may_be_spi =
            reader->header.link == VFD_LINK_SYNC && pin_map_found(map, BY_ALIAS) & VFD_PIN_SS_N;
    }
    if (reader->header.link == VFD_LINK_PARALLEL && bus_of(map) == VFD_BUS_I80)
        reader->header.bus = VFD_BUS_I80;
    return true;
}

/* ---- What the module needs ---- */

static bool fail_missing(const struct pin_map *map, const struct signal_table *signals,
                         struct reader *reader, vfd_pins missing)
{
    const vfd_info *module = reader->module;
    bool other_bus = pin_map_found(map, BY_ALIAS) & VFD_PIN_RS && !(module->inputs & VFD_PIN_RS);
    return error_set(
        reader->error,
        "%s: the %s link of %s needs a signal for %s: %sgive --pin %s=SIGNAL, or another "
        "--link. The file's signals are: %s",
        reader->name, vfd_link_name(module->link), module->name, pin_list(missing).text,
        other_bus ? "choose a model that has RS with -m gu128x32f-7806a, or " : "",
        pin_name(__builtin_ctz(missing)), signal_table_describe(signals).text);
}

/* Whether a pin that the module can do without is taken. A plain RESET may be active high. */
static bool is_trusted(const struct pin_binding *binding, vfd_pins pin, const vfd_info *module)
{
    if (binding->evidence >= BY_NAME || pin & VFD_PIN_DATA & module->link_inputs)
        return binding->signal;
    if (binding->tie || (binding->evidence != BY_ALIAS && binding->evidence != BY_OWN_PREFIX))
        return false;
    if (pin == VFD_PIN_RESET_N)
        return !binding->match.unmarked;
    if (pin == VFD_PIN_SIN && module->link_inputs & VFD_PIN_RS) /* as the input of the port */
        return span_is((struct span){binding->signal->name, strlen(binding->signal->name)}, "RXD");
    return pin & module->link_inputs || !binding->match.is_alias;
}

static void note_binding(const struct reader *reader, const struct pin_binding *binding, int bit,
                         bool kept)
{
    const struct trace_signal *signal = binding->signal;
    struct excerpt name = name_excerpt(signal->name);
    bool is_guess = binding->match.is_alias || binding->evidence < BY_OWN_PREFIX;
    if (kept && binding->position == 0 && is_guess)
        reader_note(reader, "taking %s as %s", name.text,
                    signal_width(signal) > 1 ? "the data bus" : pin_name(bit));
    if (kept && binding->guessed_order && bit == 7)
        reader_note(reader,
                    "the indices of %s rise: taking its leftmost bit, %s[%" PRId32 "], as D7. For "
                    "the other order, give --pin 'D=%s[%" PRId32 ":%" PRId32 "]'",
                    name.text, name.text, signal->left, name.text, signal->right, signal->left);
    if (!kept && binding->evidence == BY_OPTION && !(1U << bit & OUTPUT_PINS))
        reader_note(reader, "%s is left out: %s does not listen to %s beside its %s link",
                    name.text, reader->module->name, pin_name(bit),
                    vfd_link_name(reader->module->link));
}

static bool is_used(const struct pin_map *map, const struct trace_signal *signal)
{
    for (vfd_pins pins = map->bound; pins; pins &= pins - 1) {
        const struct trace_signal *bound = binding_of(map, pins)->signal;
        if (strcmp(bound->code, signal->code) == 0 || strcmp(bound->name, signal->name) == 0)
            return true;
    }
    return is_chosen(map, signal);
}

/* The pin that an unused signal should be mentioned for, or none. Where the module has that pin
 * already, or lacks it, only a signal with its very name is. */
static vfd_pins pin_to_mention(const struct pin_map *map, const struct trace_signal *signal,
                               const vfd_info *module)
{
    struct pin_match match = pin_match(signal->name);
    vfd_pins open = (module->link_inputs | VFD_PIN_RESET_N) & ~map->bound;
    vfd_pins pin = pin_resembled_by(signal->name) & ~(vfd_pins)OUTPUT_PINS;
    if (!pin || pin & (VFD_PIN_DATA | map->chosen) || signal_width(signal) > 1 ||
        is_used(map, signal))
        return 0;
    bool is_named = match.pins && (match.of_display || (!match.is_alias && !match.prefix) ||
                                   (!match.prefix && pin == VFD_PIN_SS_N));
    return pin & open || is_named ? pin : 0;
}

static void note_unused(const struct pin_map *map, const struct signal_table *signals,
                        const struct reader *reader)
{
    const vfd_info *module = reader->module;
    vfd_pins noted = 0;
    for (size_t i = 0; i < signals->count; i++) {
        vfd_pins pin = pin_to_mention(map, &signals->items[i], module) & ~noted;
        if (!pin)
            continue;
        noted |= pin;
        struct excerpt name = name_excerpt(signals->items[i].name);
        const char *own = pin_name(__builtin_ctz(pin));
        if (pin & module->inputs)
            reader_note(reader, "%s is left out: if it is the module's%s, add --pin %s=%s",
                        name.text, pin == VFD_PIN_RESET_N ? ", and active low" : "", own,
                        name.text);
        else
            reader_note(reader, "%s is left out: %s does not listen to %s beside its %s link",
                        name.text, module->name, own, vfd_link_name(module->link));
    }
}

static bool keep_named_pins(struct pin_map *map, const struct signal_table *signals,
                            struct reader *reader)
{
    const vfd_info *module = reader->module;
    vfd_pins unwired = map->chosen & ~pin_map_found(map, BY_OPTION);
    vfd_pins kept = required_pins(module) & ~unwired;
    vfd_pins missing = kept & ~pin_map_found(map, BY_PREFIXED_ALIAS);
    if (missing)
        return fail_missing(map, signals, reader, missing);
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (is_trusted(&map->bindings[bit], 1U << bit, module))
            kept |= 1U << bit & module->inputs;
    if (!(kept & (VFD_PIN_WR_N | VFD_PIN_E)))
        kept &= ~(vfd_pins)VFD_PIN_DATA;
    map->bound = kept;

    for (int bit = 0; bit < PIN_COUNT; bit++) {
        struct pin_binding *binding = &map->bindings[bit];
        if (binding->tie && kept >> bit & 1)
            return error_set(reader->error, "%s: %s could be %s or %s: choose with --pin %s=SIGNAL",
                             reader->name, pin_name(bit), name_excerpt(binding->signal->path).text,
                             name_excerpt(binding->tie->path).text, pin_name(bit));
    }
    note_unused(map, signals, reader);
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (map->bindings[bit].signal)
            note_binding(reader, &map->bindings[bit], bit, kept >> bit & 1);
    return true;
}

/* The pins that are sure enough for trials to take them as given. A bus is so only as a whole. */
static vfd_pins settled_pins(const struct pin_map *map, const vfd_info *module)
{
    vfd_pins settled = pin_map_found(map, BY_OWN_PREFIX), ties = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++) {
        ties |= (vfd_pins)(map->bindings[bit].tie != NULL) << bit;
        settled |= (vfd_pins)(map->bindings[bit].evidence == BY_ALIAS) << bit;
    }
    vfd_pins bus = required_pins(module) & VFD_PIN_DATA;
    if (!bus || !has_all(settled, bus) || link_of(map) != VFD_LINK_PARALLEL)
        settled &= ~(vfd_pins)VFD_PIN_DATA;
    if (!is_trusted(binding_of(map, VFD_PIN_RESET_N), VFD_PIN_RESET_N, module))
        settled &= ~(vfd_pins)VFD_PIN_RESET_N;
    return (settled | pin_map_found(map, BY_OPTION)) & ~ties & ~(vfd_pins)OUTPUT_PINS;
}

static bool options_are_clear(const struct pin_map *map)
{
    for (vfd_pins pins = map->chosen; pins; pins &= pins - 1)
        if (binding_of(map, pins)->tie)
            return false;
    return true;
}

bool pin_map_finish(struct pin_map *map, const struct signal_table *signals, struct reader *reader)
{
    struct trace_lines *lines = reader->options.lines;
    bool is_complete = keep_named_pins(map, signals, reader);
    map->idle = reader->module->idle_inputs;
    map->floating = map->idle | reader->pull_ups;
    if (!lines || !options_are_clear(map))
        return is_complete;
    lines->is_complete = is_complete;
    lines->chosen = map->chosen;
    if (!is_complete) {
        lines->error = *reader->error;
        map->bound = settled_pins(map, reader->module);
    }
    pin_map_list_lines(map, signals, lines);
    return is_complete || lines->names.count;
}
