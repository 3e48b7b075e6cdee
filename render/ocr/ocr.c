/* Puts the characters that were found into lines. */
#include "render/ocr/ocr.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "render/ocr/context.h"
#include "util/utf8.h"
#include "util/writer.h"

static int compare_baselines(const void *first, const void *second)
{
    const struct match *a = first;
    const struct match *b = second;
    int order = match_bottom(a) - match_bottom(b);
    return order ? order : a->y - b->y;
}

static int compare_tops(const void *a, const void *b)
{
    return ((const struct match *)a)->line_top - ((const struct match *)b)->line_top;
}

static int compare_places(const void *first, const void *second)
{
    const struct match *a = first;
    const struct match *b = second;
    return a->x != b->x ? a->x - b->x : a->y - b->y;
}

/* Characters of different fonts that stand on one baseline belong to one line. */
static void sort_by_line(struct page *page)
{
    qsort(page->matches, page->count, sizeof *page->matches, compare_baselines);
    const struct match *tallest = page->matches;
    for (struct match *match = page->matches; match < page->matches + page->count; match++) {
        if (match_bottom(match) != match_bottom(tallest))
            tallest = match;
        match->line_top = tallest->y;
    }
    qsort(page->matches, page->count, sizeof *page->matches, compare_tops);
}

static int nearest_row(const vfd_typesetting *typesetting, int y)
{
    int nearest = 0;
    for (int row = 1; row < typesetting->row_count; row++)
        if (abs(typesetting->row_tops[row] - y) < abs(typesetting->row_tops[nearest] - y))
            nearest = row;
    return nearest;
}

/* How many matches from `first` on make one line. Small text can put several in a row. */
static size_t line_length(const struct page *page, size_t first, int row)
{
    int bottom = page->frame->height;
    size_t end = first;
    for (; end < page->count; end++) {
        const struct match *match = &page->matches[end];
        if (match->line_top >= bottom || nearest_row(&page->typesetting, match->line_top) != row)
            break;
        bottom = match_bottom(match) < bottom ? match_bottom(match) : bottom;
    }
    return end - first;
}

static bool write_line(struct writer *out, struct page *page, size_t first, size_t count)
{
    struct match *line = page->matches + first;
    qsort(line, count, sizeof *line, compare_places);
    if (!count_blanks(line, count, &page->typesetting))
        return false;
    for (size_t i = 0; i < count; i++) {
        char bytes[4];
        int length = (int)utf8_encode(line[i].shape->character, bytes);
        writer_printf(out, "%*s%.*s", line[i].blanks_before, "", length, bytes);
    }
    writer_putc(out, '\n');
    return true;
}

static bool write_rows(struct writer *out, struct page *page)
{
    if (page->count > 0)
        sort_by_line(page);
    size_t next = 0;
    for (int row = 0; row < page->typesetting.row_count; row++) {
        size_t count = line_length(page, next, row);
        if (count == 0)
            writer_putc(out, '\n');
        for (; count > 0; next += count, count = line_length(page, next, row))
            if (!write_line(out, page, next, count))
                return false;
    }
    return true;
}

static char *read_page(struct page *page)
{
    struct writer out = {0};
    bool ok = page_scan(page) && page_choose(page) && write_rows(&out, page);
    char *text = writer_take(&out, NULL);
    if (ok)
        return text;
    free(text);
    return NULL;
}

char *ocr_read_glass(const vfd *module)
{
    struct page page;
    char *text = page_open(&page, module) ? read_page(&page) : NULL;
    page_close(&page);
    return text;
}

static bool starts_with(const struct shapes *shapes, const char *text, const char *wanted)
{
    while (*wanted) {
        uint32_t asked;
        uint32_t shown;
        size_t asked_length = utf8_decode(wanted, strnlen(wanted, 4), &asked);
        size_t shown_length = *text ? utf8_decode(text, strnlen(text, 4), &shown) : 0;
        if (!asked_length || !shown_length)
            return false;
        wanted += asked_length;
        if (asked == ' ' && shown == '\n')
            continue;
        if (asked != shown && shapes_read_as(shapes, asked) != shapes_read_as(shapes, shown))
            return false;
        text += shown_length;
    }
    return true;
}

bool ocr_glass_contains(const vfd *module, const char *wanted)
{
    struct page page;
    char *text = page_open(&page, module) ? read_page(&page) : NULL;
    bool shown = false;
    for (const char *start = text; start && *start && !shown; start++)
        shown = starts_with(&page.shapes, start, wanted);
    free(text);
    page_close(&page);
    return shown;
}
