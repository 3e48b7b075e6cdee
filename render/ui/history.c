#include "render/ui/history.h"

#include <stdio.h>
#include <string.h>

#include "util/utf8.h"

enum { TEXT_RUN = 32, SEARCH_DEPTH = 4 };

const struct history_entry *history_get(const struct history *history, size_t age)
{
    if (age >= history->count || age >= HISTORY_LENGTH)
        return NULL;
    return &history->entries[(history->count - 1 - age) % HISTORY_LENGTH];
}

bool history_step_takes_effect(const vfd_step *step)
{
    return step->last && step->role != VFD_ROLE_PADDING && step->role != VFD_ROLE_LOST;
}

static struct history_entry *add(struct history *history, enum history_kind kind, uint64_t offset,
                                 vfd_time time)
{
    struct history_entry *entry = &history->entries[history->count++ % HISTORY_LENGTH];
    *entry = (struct history_entry){.kind = kind, .offset = offset, .time = time};
    return entry;
}

/* Looks at the last few entries, since diagnostics may come between the bytes of a command. */
static struct history_entry *find(struct history *history, enum history_kind kind, uint64_t offset)
{
    for (size_t age = 0; age < SEARCH_DEPTH && age < history->count; age++) {
        struct history_entry *entry = (struct history_entry *)history_get(history, age);
        if (entry->kind == kind && entry->offset == offset)
            return entry;
    }
    return NULL;
}

static void copy(char *to, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memcpy(to, text, length);
    to[length] = '\0';
}

/* A code with no character, such as that of a user's glyph, is shown in hex. */
static void add_character(struct history *history, const vfd_step *step, uint32_t character)
{
    struct history_entry *entry = &history->entries[(history->count - 1) % HISTORY_LENGTH];
    if (!history->count || entry->kind != HISTORY_TEXT || entry->count == TEXT_RUN)
        entry = add(history, HISTORY_TEXT, step->offset, step->time);
    entry->count++;

    char *end = strchr(entry->detail, '\0');
    if (character)
        utf8_encode(character, end); /* add() has zeroed the rest */
    else
        snprintf(end, sizeof "\\xFF", "\\x%02X", step->value);
}

static void add_command_byte(struct history *history, const vfd_step *step)
{
    struct history_entry *entry = find(history, HISTORY_COMMAND, step->command_offset);
    bool ended = entry && entry->count; /* a read has the offset of the next byte */
    if (!entry || ended)
        entry = add(history, HISTORY_COMMAND, step->command_offset, step->time);
    if (step->name && (step->role == VFD_ROLE_COMMAND || !entry->name[0]))
        copy(entry->name, sizeof entry->name, step->name);
    if (step->detail)
        copy(entry->detail, sizeof entry->detail, step->detail);
    entry->count = step->last;
}

static void on_step(void *context, const vfd_step *step)
{
    const struct history_recorder *recorder = context;
    struct history *history = recorder->history;
    if (step->role == VFD_ROLE_TEXT)
        add_character(history, step, vfd_get_character(recorder->module, step->value));
    else if (step->role == VFD_ROLE_COMMAND || step->role == VFD_ROLE_PAYLOAD)
        add_command_byte(history, step);

    if (history_step_takes_effect(step) && step->time > history->latest_end) {
        history->previous_end = history->latest_end;
        history->latest_end = step->time;
    }
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct history *history = ((struct history_recorder *)context)->history;
    enum history_kind kind = diagnostic->severity == VFD_HINT ? HISTORY_HINT : HISTORY_MISTAKE;
    struct history_entry *entry = find(history, kind, diagnostic->offset);
    if (!entry || strcmp(entry->name, diagnostic->code) != 0)
        entry = add(history, kind, diagnostic->offset, diagnostic->time);
    history->latest[diagnostic->severity] = *diagnostic;
    entry->count = diagnostic->count;
    copy(entry->name, sizeof entry->name, diagnostic->code);
    copy(entry->detail, sizeof entry->detail, diagnostic->message);
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct history *history = ((struct history_recorder *)context)->history;
    if (transfer->action != VFD_RESET && transfer->action != VFD_POWER_CYCLE)
        return;
    struct history_entry *entry = add(history, HISTORY_RESET, transfer->offset, transfer->start);
    copy(entry->name, sizeof entry->name, transfer->action == VFD_RESET ? "/RESET" : "power cycle");
}

void history_attach(struct history_recorder *recorder, vfd *module, struct history *history)
{
    vfd_listener listener = {
        .context = recorder, .transfer = on_transfer, .step = on_step, .diagnostic = on_diagnostic};
    *recorder = (struct history_recorder){module, history, listener};
    vfd_add_listener(module, &recorder->listener);
}

void history_detach(struct history_recorder *recorder)
{
    if (recorder->module)
        vfd_remove_listener(recorder->module, &recorder->listener);
}
