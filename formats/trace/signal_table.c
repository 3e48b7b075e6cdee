#include "formats/trace/signal_table.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(struct signal_table *signals)
{
    if (signals->count < signals->capacity)
        return true;
    size_t capacity = 2 * signals->capacity + 32;
    struct trace_signal *items = realloc(signals->items, capacity * sizeof *items);
    if (!items)
        return false;
    signals->items = items;
    signals->capacity = capacity;
    return true;
}

bool signal_table_add(struct signal_table *signals, struct trace_signal signal)
{
    size_t code_size = strlen(signal.code) + 1, path_size = strlen(signal.path) + 1;
    signals->name_bytes += code_size + path_size;
    if (signals->count == SIGNAL_MAX_COUNT ||
        signals->name_bytes > (size_t)SIGNAL_MAX_NAME_MEGABYTES << 20 || !make_room(signals))
        return false;
    char *text = malloc(code_size + path_size);
    if (!text)
        return false;
    signal.name = text + code_size + (signal.name - signal.path);
    signal.path = memcpy(text + code_size, signal.path, path_size);
    signal.code = memcpy(text, signal.code, code_size);
    signals->items[signals->count++] = signal;
    return true;
}

void signal_table_release(struct signal_table *signals)
{
    for (size_t i = 0; i < signals->count; i++)
        free(signals->items[i].code);
    free(signals->items);
}

int64_t signal_width(const struct trace_signal *signal)
{
    return imaxabs((int64_t)signal->left - signal->right) + 1;
}

static bool share_one_scope(const struct signal_table *signals)
{
    for (size_t i = 1; i < signals->count; i++) {
        const struct trace_signal *a = &signals->items[0], *b = &signals->items[i];
        if (a->name - a->path != b->name - b->path ||
            strncmp(a->path, b->path, (size_t)(a->name - a->path)) != 0)
            return false;
    }
    return true;
}

static size_t describe(const struct trace_signal *signal, bool with_scope, char *out, size_t size)
{
    const char *name = with_scope ? signal->path : signal->name;
    struct excerpt shown = span_excerpt((struct span){name, strlen(name)});
    if (signal->has_bits && signal->left != signal->right)
        return (size_t)snprintf(out, size, "%s[%" PRId32 ":%" PRId32 "]", shown.text, signal->left,
                                signal->right);
    return (size_t)snprintf(out, size, "%s", shown.text);
}

struct signal_list signal_table_describe(const struct signal_table *signals)
{
    enum { ROOM_FOR_ONE = sizeof(struct excerpt) + 64 };
    struct signal_list list = {"none"};
    bool with_scope = !share_one_scope(signals);
    size_t length = 0, count = 0;
    for (; count < signals->count && length + ROOM_FOR_ONE < sizeof list.text; count++) {
        if (count)
            length += (size_t)snprintf(list.text + length, sizeof list.text - length, ", ");
        length += describe(&signals->items[count], with_scope, list.text + length,
                           sizeof list.text - length);
    }
    if (count < signals->count)
        snprintf(list.text + length, sizeof list.text - length, " and %zu more",
                 signals->count - count);
    return list;
}
