#include "app/listing_builder.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_TEXT = 36, LONGEST_RUN = 12 }; /* each fills the space before the comment */

static const vfd_time shortest_shown_pause = 100 * VFD_US;
static const vfd_time pause_that_ends_a_run = 10 * VFD_MS;

static bool repeats(const struct entry *entry, const vfd_diagnostic *diagnostic)
{
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (diagnostic->count > 1 && strcmp(entry->diagnostics[i].code, diagnostic->code) == 0)
            return true;
    return false;
}

static void take_notes(struct composer *composer, uint64_t last_offset)
{
    struct entry *entry = &composer->entry;
    size_t kept = 0;
    for (size_t i = 0; i < composer->note_count; i++) {
        const struct note *note = &composer->notes[i];
        bool due = note->offset <= last_offset;
        if (due && repeats(entry, &note->diagnostic))
            continue;
        if (due && entry->diagnostic_count < ENTRY_MAX_DIAGNOSTICS)
            entry->diagnostics[entry->diagnostic_count++] = note->diagnostic;
        else if (kept++ != i)
            composer->notes[kept - 1] = *note;
    }
    composer->note_count = kept;
}

static void print_entry(struct composer *composer)
{
    struct entry *entry = &composer->entry;
    composer->failed |= !composer->print(entry, composer->out);
    entry->symbol_count = entry->diagnostic_count = 0;
    entry->after_pause = false;
    *entry->name = *entry->detail = '\0';
}

/* Diagnostics that fit on no entry get entries of their own. */
static void print_remarks(struct composer *composer, uint64_t last_offset)
{
    struct entry *entry = &composer->entry;
    for (take_notes(composer, last_offset); entry->diagnostic_count;
         take_notes(composer, last_offset)) {
        entry->offset = entry->diagnostics[0].offset;
        entry->time = entry->diagnostics[0].time;
        snprintf(entry->name, sizeof entry->name, "remark");
        print_entry(composer);
    }
}

static void end_entry(struct composer *composer)
{
    struct entry *entry = &composer->entry;
    if (entry->symbol_count == 0)
        return;
    /* Resets and reads have the offset of the next byte, whose diagnostics are not theirs. */
    bool has_byte = entry->symbols[0].action != VFD_RESET && entry->symbols[0].action != VFD_READ;
    if (has_byte)
        take_notes(composer, composer->last_offset);
    print_entry(composer);
    if (has_byte)
        print_remarks(composer, composer->last_offset);
}

/* Text, padding and what was never executed are listed in runs, and all else by the command. */
static bool belongs_in_run(const struct sent *sent, const vfd_step *step)
{
    if (!step)
        return sent->symbol.action != VFD_RESET;
    return step->last && step->command_offset == step->offset &&
           (step->role == VFD_ROLE_TEXT || step->role == VFD_ROLE_PADDING);
}

static bool joins(const struct composer *composer, const struct sent *sent, const vfd_step *step)
{
    const struct entry *entry = &composer->entry;
    if (entry->symbol_count == 0 || entry->symbol_count == ENTRY_MAX_SYMBOLS ||
        composer->is_run != belongs_in_run(sent, step))
        return false;
    if (!composer->is_run)
        return step && !composer->is_complete && step->command_offset == composer->command_offset;
    vfd_role role = entry->symbols[0].role;
    return sent->symbol.role == role && sent->pause < pause_that_ends_a_run &&
           entry->symbol_count < (role == VFD_ROLE_TEXT ? LONGEST_TEXT : LONGEST_RUN);
}

static const char *default_name(const struct sent *sent, const vfd_step *step)
{
    static const char *const names[] = {
        [VFD_ROLE_TEXT] = "text",    [VFD_ROLE_COMMAND] = "no command",
        [VFD_ROLE_PAYLOAD] = "data", [VFD_ROLE_PADDING] = "padding",
        [VFD_ROLE_LOST] = "lost",
    };
    if (sent->symbol.action == VFD_RESET)
        return "reset";
    return step || sent->symbol.role == VFD_ROLE_LOST ? names[sent->symbol.role]
                                                      : "not yet executed";
}

static void begin_entry(struct composer *composer, const struct sent *sent, const vfd_step *step)
{
    struct entry *entry = &composer->entry;
    entry->offset = sent->offset;
    entry->time = sent->time;
    entry->after_pause = composer->unshown_pause >= shortest_shown_pause;
    if (entry->after_pause)
        composer->unshown_pause = 0;
    snprintf(entry->name, sizeof entry->name, "%s", default_name(sent, step));
    composer->is_run = belongs_in_run(sent, step);
}

static void describe(struct entry *entry, const vfd_step *step)
{
    if (step->name && strcmp(entry->name, step->name) != 0)
        snprintf(entry->name, sizeof entry->name, "%s", step->name);
    if (step->detail)
        snprintf(entry->detail, sizeof entry->detail, "%s", step->detail);
    else if (entry->symbol_count == 1 && step->command_offset < step->offset)
        snprintf(entry->detail, sizeof entry->detail, "continued");
}

void composer_add(struct composer *composer, const struct sent *sent, const vfd_step *step)
{
    struct entry *entry = &composer->entry;
    composer->unshown_pause += sent->pause;
    if (!joins(composer, sent, step)) {
        end_entry(composer);
        begin_entry(composer, sent, step);
    }
    entry->symbols[entry->symbol_count++] = sent->symbol;
    composer->last_offset = sent->offset;
    composer->is_complete = !step || step->last;
    composer->command_offset = step ? step->command_offset : sent->offset;
    if (step && !composer->is_run)
        describe(entry, step);
}

void composer_note(struct composer *composer, uint64_t offset, const vfd_diagnostic *diagnostic)
{
    if (composer->note_count == COMPOSER_MAX_NOTES)
        composer_finish(composer);
    composer->notes[composer->note_count++] = (struct note){offset, *diagnostic};
}

void composer_finish(struct composer *composer)
{
    end_entry(composer);
    print_remarks(composer, UINT64_MAX);
}
