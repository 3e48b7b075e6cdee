#include "formats/trace/vcd/vcd_signals.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(struct vcd_signals *signals)
{
    if (signals->count < signals->capacity)
        return true;
    size_t capacity = 2 * signals->capacity + 32;
    struct vcd_signal *items = realloc(signals->items, capacity * sizeof *items);
    if (!items)
        return false;
    signals->items = items;
    signals->capacity = capacity;
    return true;
}

bool vcd_signals_add(struct vcd_signals *signals, struct vcd_signal signal)
{
    size_t code_size = strlen(signal.code) + 1, path_size = strlen(signal.path) + 1;
    signals->name_bytes += code_size + path_size;
    if (signals->count == VCD_MAX_SIGNALS ||
        signals->name_bytes > (size_t)VCD_MAX_NAME_MEGABYTES << 20 || !make_room(signals))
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

void vcd_signals_release(struct vcd_signals *signals)
{
    for (size_t i = 0; i < signals->count; i++)
        free(signals->items[i].code);
    free(signals->items);
    free(signals->sorted_codes);
}

static int compare_codes(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool vcd_signals_index(struct vcd_signals *signals)
{
    signals->sorted_codes = calloc(signals->count + 1, sizeof *signals->sorted_codes);
    if (!signals->sorted_codes)
        return false;
    for (size_t i = 0; i < signals->count; i++)
        signals->sorted_codes[i] = signals->items[i].code;
    qsort(signals->sorted_codes, signals->count, sizeof *signals->sorted_codes, compare_codes);
    return true;
}

static int compare_span_with_code(const void *key, const void *item)
{
    const struct span *span = key;
    const char *code = *(const char *const *)item;
    int order = strncmp(span->start, code, span->length);
    return order ? order : -(code[span->length] != '\0');
}

bool vcd_signals_have_code(const struct vcd_signals *signals, struct span code)
{
    return bsearch(&code, signals->sorted_codes, signals->count, sizeof *signals->sorted_codes,
                   compare_span_with_code);
}

int64_t vcd_signal_width(const struct vcd_signal *signal)
{
    return imaxabs((int64_t)signal->left - signal->right) + 1;
}

static bool share_one_scope(const struct vcd_signals *signals)
{
    for (size_t i = 1; i < signals->count; i++) {
        const struct vcd_signal *a = &signals->items[0], *b = &signals->items[i];
        if (a->name - a->path != b->name - b->path ||
            strncmp(a->path, b->path, (size_t)(a->name - a->path)) != 0)
            return false;
    }
    return true;
}

static size_t describe(const struct vcd_signal *signal, bool with_scope, char *out, size_t size)
{
    const char *name = with_scope ? signal->path : signal->name;
    struct excerpt shown = span_excerpt((struct span){name, strlen(name)});
    if (signal->has_bits && signal->left != signal->right)
        return (size_t)snprintf(out, size, "%s[%" PRId32 ":%" PRId32 "]", shown.text, signal->left,
                                signal->right);
    return (size_t)snprintf(out, size, "%s", shown.text);
}

struct signal_list vcd_signals_list(const struct vcd_signals *signals)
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
