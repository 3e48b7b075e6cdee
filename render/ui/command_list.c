/* The latest commands and diagnostics, with the newest at the bottom. */
#include "render/ui/inspector_internal.h"

#include <inttypes.h>
#include <stdio.h>

#include "util/minmax.h"

enum { WORDS_SIZE = 512 };

static bool is_diagnostic(const struct entry *entry)
{
    return entry->kind == ENTRY_MISTAKE || entry->kind == ENTRY_HINT;
}

/* A command takes the colour of a diagnostic that points at it. */
static enum ink ink_of(const struct journal *journal, const struct entry *entry)
{
    enum ink ink = entry->kind == ENTRY_TEXT ? INK_GLOW : INK_TEXT;
    const struct entry *other;
    for (size_t age = 0; (other = journal_entry(journal, age)); age++) {
        bool concerns = is_diagnostic(entry) ? other == entry : other->offset == entry->offset;
        if (concerns && other->kind == ENTRY_MISTAKE)
            return INK_MISTAKE;
        if (concerns && other->kind == ENTRY_HINT)
            ink = INK_HINT;
    }
    return ink;
}

static void put_in_words(const struct entry *entry, char words[WORDS_SIZE])
{
    if (entry->kind == ENTRY_TEXT)
        snprintf(words, WORDS_SIZE, "\"%s\"", entry->detail);
    else if (is_diagnostic(entry) && entry->count > 1)
        snprintf(words, WORDS_SIZE, "%s (x%" PRIu64 "): %s", entry->name, entry->count,
                 entry->detail);
    else
        snprintf(words, WORDS_SIZE, "%s%s%s%s", entry->name,
                 entry->name[0] && entry->detail[0] ? ": " : "", entry->detail,
                 entry->kind == ENTRY_COMMAND && !entry->count ? "..." : "");
}

static int rows_of(const struct entry *entry, int columns)
{
    char words[WORDS_SIZE];
    put_in_words(entry, words);
    int rows = 0;
    for (const char *rest = words; *rest; rest += text_that_fits(rest, columns))
        rows++;
    return larger(rows, 1);
}

static void draw_entry(const struct sheet *sheet, const struct entry *entry, enum ink ink, int row,
                       int margin)
{
    char words[WORDS_SIZE];
    put_in_words(entry, words);
    if (is_diagnostic(entry))
        sheet_print(sheet, margin - 2, row, ink, "!");
    else
        sheet_print(sheet, 0, row, INK_FAINT, "%*" PRIu64, margin - 1, entry->offset);
    for (const char *rest = words; *rest; row++) {
        int length = text_that_fits(rest, sheet_columns(sheet) - margin);
        sheet_print(sheet, margin, row, ink, "%.*s", length, rest);
        rest += length;
    }
}

void command_list_draw(const struct sheet *sheet, const struct journal *journal)
{
    sheet_heading(sheet, "latest commands");
    struct sheet list = sheet_part(sheet, 0, 1, sheet_columns(sheet), sheet_rows(sheet));
    const struct entry *entry = journal_entry(journal, 0);
    if (!entry) {
        sheet_print(&list, 0, 0, INK_FAINT, "none yet");
        return;
    }
    int margin = larger(snprintf(NULL, 0, "%" PRIu64, entry->offset), 3) + 1;
    int columns = sheet_columns(&list) - margin;

    int row = 0;
    for (size_t age = 0; (entry = journal_entry(journal, age)); age++)
        row += rows_of(entry, columns);
    row = smaller(row, sheet_rows(&list));
    for (size_t age = 0; row > 0 && (entry = journal_entry(journal, age)); age++) {
        row -= rows_of(entry, columns);
        draw_entry(&list, entry, ink_of(journal, entry), row, margin);
    }
}
