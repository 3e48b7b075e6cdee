/* The latest commands and diagnostics, with the newest at the bottom. */
#include "render/ui/inspector_internal.h"

#include <inttypes.h>
#include <stdio.h>

#include "util/minmax.h"

enum { WORDS_SIZE = 512 };

static bool is_diagnostic(const struct history_entry *entry)
{
    return entry->kind == HISTORY_MISTAKE || entry->kind == HISTORY_HINT;
}

/* A command takes the colour of a diagnostic that points at it. */
static enum ink ink_of(const struct history *history, const struct history_entry *entry)
{
    enum ink ink = entry->kind == HISTORY_TEXT ? INK_GLOW : INK_TEXT;
    const struct history_entry *other;
    for (size_t age = 0; (other = history_get(history, age)); age++) {
        bool concerns = is_diagnostic(entry) ? other == entry : other->offset == entry->offset;
        if (concerns && other->kind == HISTORY_MISTAKE)
            return INK_MISTAKE;
        if (concerns && other->kind == HISTORY_HINT)
            ink = INK_HINT;
    }
    return ink;
}

static void put_in_words(const struct history_entry *entry, char words[WORDS_SIZE])
{
    if (entry->kind == HISTORY_TEXT)
        snprintf(words, WORDS_SIZE, "\"%s\"", entry->detail);
    else if (is_diagnostic(entry) && entry->count > 1)
        snprintf(words, WORDS_SIZE, "%s (x%" PRIu64 "): %s", entry->name, entry->count,
                 entry->detail);
    else
        snprintf(words, WORDS_SIZE, "%s%s%s%s", entry->name,
                 entry->name[0] && entry->detail[0] ? ": " : "", entry->detail,
                 entry->kind == HISTORY_COMMAND && !entry->count ? "..." : "");
}

static int rows_of(const struct history_entry *entry, int columns)
{
    char words[WORDS_SIZE];
    put_in_words(entry, words);
    int rows = 0;
    for (const char *rest = words; *rest; rest += text_that_fits(rest, columns))
        rows++;
    return max(rows, 1);
}

static void draw_entry(const struct text_grid *grid, const struct history_entry *entry,
                       enum ink ink, int row, int margin)
{
    char words[WORDS_SIZE];
    put_in_words(entry, words);
    if (is_diagnostic(entry))
        text_grid_print(grid, margin - 2, row, ink, "!");
    else
        text_grid_print(grid, 0, row, INK_FAINT, "%*" PRIu64, margin - 1, entry->offset);
    for (const char *rest = words; *rest; row++) {
        int length = text_that_fits(rest, text_grid_columns(grid) - margin);
        text_grid_print(grid, margin, row, ink, "%.*s", length, rest);
        rest += length;
    }
}

void command_list_draw(const struct text_grid *grid, const struct history *history)
{
    text_grid_heading(grid, "latest commands");
    struct text_grid list =
        text_grid_part(grid, 0, 1, text_grid_columns(grid), text_grid_rows(grid));
    const struct history_entry *entry = history_get(history, 0);
    if (!entry) {
        text_grid_print(&list, 0, 0, INK_FAINT, "none yet");
        return;
    }
    int margin = max(snprintf(NULL, 0, "%" PRIu64, entry->offset), 3) + 1;
    int columns = text_grid_columns(&list) - margin;

    int row = 0;
    for (size_t age = 0; (entry = history_get(history, age)); age++)
        row += rows_of(entry, columns);
    row = min(row, text_grid_rows(&list));
    for (size_t age = 0; row > 0 && (entry = history_get(history, age)); age++) {
        row -= rows_of(entry, columns);
        draw_entry(&list, entry, ink_of(history, entry), row, margin);
    }
}
