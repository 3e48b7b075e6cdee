/* Reads every line of a capture, and not only those that are known to be pins, so that trials can
 * find the rest. The map's bindings are then one for each line, in the order of the file. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/trace/pin_map.h"

enum { WIDEST_VECTOR = 16, MOST_LOOKED_AT = 4096 };

struct line_list {
    struct pin_binding items[MAX_SAMPLE_LINES];
    int count;
};

static int find_line(const struct line_list *list, const struct trace_signal *signal, int position)
{
    for (int line = 0; line < list->count; line++)
        if (list->items[line].position == position &&
            strcmp(list->items[line].signal->code, signal->code) == 0)
            return line;
    return NO_LINE;
}

static void add_line(struct line_list *list, const struct trace_signal *signal, int position)
{
    if (list->count < MAX_SAMPLE_LINES && find_line(list, signal, position) == NO_LINE)
        list->items[list->count++] = (struct pin_binding){.signal = signal, .position = position};
}

static int compare_lines(const void *a, const void *b)
{
    const struct pin_binding *first = a, *second = b;
    if (first->signal != second->signal)
        return first->signal < second->signal ? -1 : 1;
    return first->position - second->position;
}

/* The module makes its own BUSY, so a line that is surely that is no candidate. */
static bool is_output(const struct trace_signal *signal)
{
    struct pin_match match = pin_match(signal->name);
    return match.pins & OUTPUT_PINS && (!match.prefix || match.of_display);
}

/* If there is no room for all, the pins come first, then single lines, then the bits of vectors. */
static void choose_lines(struct line_list *list, const struct pin_map *map,
                         const struct signal_table *signals)
{
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (map->bound >> bit & 1)
            add_line(list, map->bindings[bit].signal, map->bindings[bit].position);
    for (int64_t widest = 1; widest <= WIDEST_VECTOR; widest *= WIDEST_VECTOR) {
        for (size_t i = 0; i < signals->count && i < MOST_LOOKED_AT; i++) {
            const struct trace_signal *signal = &signals->items[i];
            if (signal->has_bits && signal_width(signal) <= widest && !is_output(signal))
                for (int position = 0; position < signal_width(signal); position++)
                    add_line(list, signal, position);
        }
    }
    qsort(list->items, (size_t)list->count, sizeof *list->items, compare_lines);
}

static bool has_namesake(const struct signal_table *signals, const struct trace_signal *signal)
{
    for (size_t i = 0; i < signals->count; i++)
        if (strcmp(signals->items[i].name, signal->name) == 0 &&
            strcmp(signals->items[i].code, signal->code) != 0)
            return true;
    return false;
}

static void name_line(const struct signal_table *signals, const struct pin_binding *line,
                      char name[LINE_NAME_SIZE])
{
    const struct trace_signal *signal = line->signal;
    const char *shown = has_namesake(signals, signal) ? signal->path : signal->name;
    int64_t index =
        signal->right + (signal->left > signal->right ? 1 : -1) * (int64_t)line->position;
    if (signal_width(signal) > 1)
        snprintf(name, LINE_NAME_SIZE, "%s[%" PRId64 "]", shown, index);
    else
        snprintf(name, LINE_NAME_SIZE, "%s", shown);
}

/* A line that is no pin yet rests high, as most of a module's inputs do. */
void pin_map_list_lines(struct pin_map *map, const struct signal_table *signals,
                        struct trace_lines *lines)
{
    struct line_list list = {0};
    choose_lines(&list, map, signals);
    vfd_pins idle = map->idle, floating = map->floating;
    map->idle = map->floating = ~(line_set)0;
    lines->wires = no_wires();
    for (vfd_pins pins = map->bound; pins; pins &= pins - 1) {
        const struct pin_binding *binding = &map->bindings[__builtin_ctz(pins)];
        int line = *wire_of(&lines->wires, pins) =
            find_line(&list, binding->signal, binding->position);
        list.items[line].roles |= pins & -pins;
        map->idle &= idle & pins & -pins ? ~0U : ~only_line(line);
        map->floating &= floating & pins & -pins ? ~0U : ~only_line(line);
    }
    map->bound = 0;
    lines->names.count = list.count;
    for (int line = 0; line < list.count; line++) {
        map->bindings[line] = list.items[line];
        if (!lines->is_complete && !list.items[line].roles)
            map->bindings[line].roles = VFD_PIN_SIN;
        map->bound |= only_line(line);
        name_line(signals, &list.items[line], lines->names.names[line]);
    }
}
