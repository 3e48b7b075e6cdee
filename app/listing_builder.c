#include "app/listing_builder.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_TEXT = 36, LONGEST_RUN = 12 }; /* bytes that fit before the comment */

static const vfd_time shortest_shown_pause = 100 * VFD_US;
static const vfd_time pause_that_ends_a_run = 10 * VFD_MS;

static void copy_text(char *to, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memcpy(to, text, length);
    to[length] = '\0';
}

static bool is_repeat(const struct listing_entry *entry, const vfd_diagnostic *diagnostic)
{
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (diagnostic->count > 1 && strcmp(entry->diagnostics[i].code, diagnostic->code) == 0)
            return true;
    return false;
}

static void attach_diagnostics(struct builder *builder, uint64_t last_offset)
{
    struct listing_entry *entry = &builder->entry;
    size_t kept = 0;
    for (size_t i = 0; i < builder->pending_count; i++) {
        const struct pending_diagnostic *pending = &builder->pending[i];
        bool due = pending->offset <= last_offset;
        if (due && is_repeat(entry, &pending->diagnostic))
            continue;
        if (due && entry->diagnostic_count < LISTING_MAX_DIAGNOSTICS)
            entry->diagnostics[entry->diagnostic_count++] = pending->diagnostic;
        else if (kept++ != i)
            builder->pending[kept - 1] = *pending;
    }
    builder->pending_count = kept;
}

static void print_entry(struct builder *builder)
{
    struct listing_entry *entry = &builder->entry;
    builder->text.size = 0;
    builder->print(entry, builder->out->write ? &builder->text : builder->out);
    if (builder->text.size)
        writer_put(builder->out, builder->text.bytes, builder->text.size);
    builder->out->failed |= builder->text.failed;
    entry->item_count = entry->diagnostic_count = 0;
    *entry->name = *entry->detail = '\0';
}

/* Diagnostics that fit on no entry get entries of their own. */
static void print_remarks(struct builder *builder, uint64_t last_offset)
{
    struct listing_entry *entry = &builder->entry;
    for (attach_diagnostics(builder, last_offset); entry->diagnostic_count;
         attach_diagnostics(builder, last_offset)) {
        entry->offset = entry->diagnostics[0].offset;
        entry->visible = entry->executed = entry->time = entry->diagnostics[0].time;
        snprintf(entry->name, sizeof entry->name, "remark");
        print_entry(builder);
    }
}

void builder_end_entry(struct builder *builder)
{
    struct listing_entry *entry = &builder->entry;
    if (entry->item_count == 0)
        return;
    /* Resets and reads have the offset of the next byte, whose diagnostics are not theirs. */
    bool has_byte = is_executed(entry->items[0].action) && entry->items[0].action != VFD_READ;
    if (has_byte)
        attach_diagnostics(builder, builder->last_offset);
    print_entry(builder);
    if (has_byte)
        print_remarks(builder, builder->last_offset);
}

/* Text, padding and what was never executed are listed in runs, and all else by the command. */
static bool belongs_in_run(const struct timed_item *timed, const vfd_step *step)
{
    if (!step)
        return is_executed(timed->item.action);
    return step->last && step->command_offset == step->offset &&
           (step->role == VFD_ROLE_TEXT || step->role == VFD_ROLE_PADDING);
}

static bool continues_entry(const struct builder *builder, const struct timed_item *timed,
                            const vfd_step *step)
{
    const struct listing_entry *entry = &builder->entry;
    if (entry->item_count == 0 || entry->item_count == LISTING_MAX_ITEMS ||
        builder->is_run != belongs_in_run(timed, step))
        return false;
    if (timed->resets)
        return entry->items[0].kind == TRACE_RESET_HOLD;
    if (!builder->is_run)
        return step && !builder->is_complete && step->command_offset == builder->command_offset;
    vfd_role role = entry->items[0].role;
    return timed->item.role == role && timed->pause < pause_that_ends_a_run &&
           entry->item_count < (role == VFD_ROLE_TEXT ? LONGEST_TEXT : LONGEST_RUN);
}

static const char *default_name(const struct timed_item *timed, const vfd_step *step)
{
    static const char *const names[] = {
        [VFD_ROLE_TEXT] = "text",    [VFD_ROLE_COMMAND] = "no command",
        [VFD_ROLE_PAYLOAD] = "data", [VFD_ROLE_PADDING] = "padding",
        [VFD_ROLE_LOST] = "lost",
    };
    if (timed->item.action == VFD_POWER_CYCLE || timed->item.action == VFD_STATUS)
        return timed->item.action == VFD_STATUS ? "status read" : "power cycle";
    if (timed->item.action == VFD_RESET)
        return timed->item.kind == TRACE_RESET_HOLD      ? "/RESET goes low"
               : timed->item.kind == TRACE_RESET_RELEASE ? "/RESET goes high"
                                                         : "reset";
    return step || timed->item.role == VFD_ROLE_LOST ? names[timed->item.role] : "not yet executed";
}

static void begin_entry(struct builder *builder, const struct timed_item *timed,
                        const vfd_step *step)
{
    struct listing_entry *entry = &builder->entry;
    entry->offset = timed->offset;
    entry->executed = entry->time = timed->time;
    copy_text(entry->name, sizeof entry->name, default_name(timed, step));
    if (timed->item.action == VFD_STATUS)
        snprintf(entry->detail, sizeof entry->detail, "%s, address %02Xh",
                 timed->item.value & 0x80 ? "busy" : "ready", timed->item.value & 0x7F);
    builder->is_run = belongs_in_run(timed, step);
}

static void describe(struct listing_entry *entry, const vfd_step *step)
{
    if (step->name && strcmp(entry->name, step->name) != 0)
        copy_text(entry->name, sizeof entry->name, step->name);
    if (step->detail)
        copy_text(entry->detail, sizeof entry->detail, step->detail);
    else if (entry->item_count == 1 && step->command_offset < step->offset)
        snprintf(entry->detail, sizeof entry->detail, "continued");
}

/* The time to write before an item, or 0 for none. Unless it must be exact, it is written only once
 * the pauses add up to enough, and never inside a run. */
static vfd_time moment_to_show(struct builder *builder, const struct timed_item *timed)
{
    bool is_inside_run = builder->is_run && builder->entry.item_count;
    if (!timed->is_exact && (is_inside_run || builder->unshown_pause < shortest_shown_pause))
        return 0;
    builder->unshown_pause = 0;
    return timed->is_exact ? timed->time : timed->time - timed->time % VFD_US;
}

/* `step` is NULL for what the firmware has not seen: a reset, or a byte that is lost or waiting. */
void builder_add_item(struct builder *builder, const struct timed_item *timed, const vfd_step *step)
{
    struct listing_entry *entry = &builder->entry;
    builder->unshown_pause += timed->pause;
    if (!continues_entry(builder, timed, step)) {
        builder_end_entry(builder);
        begin_entry(builder, timed, step);
    }
    entry->items[entry->item_count] = timed->item;
    entry->items[entry->item_count].moment = moment_to_show(builder, timed);
    entry->item_count++;
    entry->executed = step ? step->time : entry->executed;
    if (!builder->is_run || entry->item_count == 1)
        entry->visible = entry->executed;
    builder->last_offset = timed->offset;
    builder->is_complete = !step || step->last;
    builder->command_offset = step ? step->command_offset : timed->offset;
    if (step && !builder->is_run)
        describe(entry, step);
    if (timed->resets)
        snprintf(entry->name, sizeof entry->name, "reset");
}

void builder_flush_entries(struct builder *builder)
{
    builder_end_entry(builder);
    print_remarks(builder, UINT64_MAX);
}

/* Puts a diagnostic on the entry that has the byte at `offset`. */
void builder_add_diagnostic(struct builder *builder, uint64_t offset,
                            const vfd_diagnostic *diagnostic)
{
    if (builder->pending_count == MAX_PENDING)
        builder_flush_entries(builder);
    builder->pending[builder->pending_count++] = (struct pending_diagnostic){offset, *diagnostic};
}
