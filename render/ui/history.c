#include "render/ui/history.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_RUN = 32, SEARCH_DEPTH = 4 };

const struct entry *journal_entry(const struct journal *journal, size_t age)
{
    if (age >= journal->count || age >= JOURNAL_LENGTH)
        return NULL;
    return &journal->entries[(journal->count - 1 - age) % JOURNAL_LENGTH];
}

bool step_takes_effect(const vfd_step *step)
{
    return step->last && step->role != VFD_ROLE_PADDING && step->role != VFD_ROLE_LOST;
}

static struct entry *add(struct journal *journal, enum entry_kind kind, uint64_t offset,
                         vfd_time time)
{
    struct entry *entry = &journal->entries[journal->count++ % JOURNAL_LENGTH];
    entry->kind = kind;
    entry->offset = offset;
    entry->count = 0;
    entry->time = time;
    entry->name[0] = entry->detail[0] = '\0';
    return entry;
}

/* A diagnostic or two may have come between the bytes of a command. */
static struct entry *find(struct journal *journal, enum entry_kind kind, uint64_t offset)
{
    for (size_t age = 0; age < SEARCH_DEPTH && age < journal->count; age++) {
        struct entry *entry = &journal->entries[(journal->count - 1 - age) % JOURNAL_LENGTH];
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

static void note_character(struct journal *journal, const vfd_step *step)
{
    struct entry *entry = &journal->entries[(journal->count - 1) % JOURNAL_LENGTH];
    if (!journal->count || entry->kind != ENTRY_TEXT || entry->count == TEXT_RUN)
        entry = add(journal, ENTRY_TEXT, step->offset, step->time);
    entry->count++;

    char *end = strchr(entry->detail, '\0');
    if (step->value >= ' ' && step->value <= '~')
        memcpy(end, (char[]){(char)step->value, '\0'}, 2);
    else
        snprintf(end, sizeof "\\xFF", "\\x%02X", step->value);
}

static void note_command(struct journal *journal, const vfd_step *step)
{
    struct entry *entry = find(journal, ENTRY_COMMAND, step->command_offset);
    bool ended = entry && entry->count; /* reads share an offset with what follows them */
    if (!entry || ended)
        entry = add(journal, ENTRY_COMMAND, step->command_offset, step->time);
    if (step->name && (step->role == VFD_ROLE_COMMAND || !entry->name[0]))
        copy(entry->name, sizeof entry->name, step->name);
    if (step->detail)
        copy(entry->detail, sizeof entry->detail, step->detail);
    entry->count = step->last;
}

static void on_step(void *context, const vfd_step *step)
{
    struct journal *journal = context;
    if (step->role == VFD_ROLE_TEXT)
        note_character(journal, step);
    else if (step->role == VFD_ROLE_COMMAND || step->role == VFD_ROLE_PAYLOAD)
        note_command(journal, step);

    if (step_takes_effect(step) && step->time > journal->latest_end) {
        journal->previous_end = journal->latest_end;
        journal->latest_end = step->time;
    }
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    enum entry_kind kind = diagnostic->severity == VFD_HINT ? ENTRY_HINT : ENTRY_MISTAKE;
    struct entry *entry = find(context, kind, diagnostic->offset);
    if (!entry || strcmp(entry->name, diagnostic->code) != 0)
        entry = add(context, kind, diagnostic->offset, diagnostic->time);
    entry->count = diagnostic->count;
    copy(entry->name, sizeof entry->name, diagnostic->code);
    copy(entry->detail, sizeof entry->detail, diagnostic->message);
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    if (transfer->action != VFD_RESET)
        return;
    struct entry *entry = add(context, ENTRY_RESET, transfer->offset, transfer->start);
    copy(entry->name, sizeof entry->name, "/RESET");
}

vfd_listener journal_listener(struct journal *journal)
{
    return (vfd_listener){
        .context = journal, .transfer = on_transfer, .step = on_step, .diagnostic = on_diagnostic};
}
