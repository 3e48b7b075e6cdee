#include "render/ocr/ocr.h"

#include <stdlib.h>
#include <string.h>

#include "render/ocr/internal.h"
#include "util/minmax.h"
#include "util/utf8.h"

/* ---- The dots to read ---- */

enum { CURSOR_SIZE = 8 };

/* The part of memory that the glass shows. The view wraps round the end of memory. */
static void copy_view(struct frame *view, const struct frame *memory, int view_x)
{
    for (int y = 0; y < view->height; y++)
        for (int x = 0; x < view->width; x++)
            view->dots[y * view->width + x] =
                memory->dots[y * memory->width + (view_x + x) % memory->width];
}

/* The cursor is never in memory, so it shows as a small patch where the glass differs. A glass
 * that is all dark is blinking or off instead. */
static bool remove_cursor(struct frame *glass, const vfd *module)
{
    size_t size = (size_t)glass->width * (size_t)glass->height;
    struct frame *memory = frame_of_memory(module);
    struct frame *view = memory ? frame_new(glass->width, glass->height) : NULL;
    bool ok = view != NULL;
    if (ok && memchr(glass->dots, 1, size)) {
        copy_view(view, memory, vfd_get_status(module).view_x);
        struct frame_diff diff = frame_diff_between(glass, view);
        if (diff.right - diff.left < CURSOR_SIZE && diff.bottom - diff.top < CURSOR_SIZE)
            memcpy(glass->dots, view->dots, size);
    }
    free(memory);
    free(view);
    return ok;
}

static void close_context(struct ocr_context *ocr)
{
    free(ocr->frame);
    free(ocr->taken);
    free(ocr->index.items);
    free(ocr->matches);
}

/* ---- Putting matches into lines ---- */

static int compare_baselines(const void *first, const void *second)
{
    const struct ocr_match *a = first;
    const struct ocr_match *b = second;
    int order = match_bottom(a) - match_bottom(b);
    return order ? order : a->y - b->y;
}

static int compare_tops(const void *a, const void *b)
{
    return ((const struct ocr_match *)a)->line_top - ((const struct ocr_match *)b)->line_top;
}

static int compare_positions(const void *first, const void *second)
{
    const struct ocr_match *a = first;
    const struct ocr_match *b = second;
    return a->x != b->x ? a->x - b->x : a->y - b->y;
}

/* Characters of different fonts that stand on one baseline belong to one line. */
static void sort_by_line(struct ocr_context *ocr)
{
    qsort(ocr->matches, ocr->count, sizeof *ocr->matches, compare_baselines);
    const struct ocr_match *tallest = ocr->matches;
    for (struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++) {
        if (match_bottom(match) != match_bottom(tallest))
            tallest = match;
        match->line_top = tallest->y;
    }
    qsort(ocr->matches, ocr->count, sizeof *ocr->matches, compare_tops);
}

static int nearest_row(const vfd_typesetting *typesetting, int y)
{
    int nearest = 0;
    for (int row = 1; row < typesetting->row_count; row++)
        if (abs(typesetting->row_tops[row] - y) < abs(typesetting->row_tops[nearest] - y))
            nearest = row;
    return nearest;
}

/* How many matches from `first` on make one line. In a small font, a text row may hold several
 * lines. */
static size_t line_length(const struct ocr_context *ocr, size_t first, int row)
{
    int bottom = ocr->frame->height;
    size_t end = first;
    for (; end < ocr->count; end++) {
        const struct ocr_match *match = &ocr->matches[end];
        if (match->line_top >= bottom || nearest_row(&ocr->typesetting, match->line_top) != row)
            break;
        bottom = min(match_bottom(match), bottom);
    }
    return end - first;
}

static bool write_line(struct writer *out, struct ocr_context *ocr, size_t first, size_t count)
{
    struct ocr_match *line = ocr->matches + first;
    qsort(line, count, sizeof *line, compare_positions);
    if (!ocr_count_blanks(line, count, &ocr->typesetting))
        return false;
    for (size_t i = 0; i < count; i++) {
        char bytes[4];
        int length = (int)utf8_encode(line[i].shape->character, bytes);
        writer_printf(out, "%*s%.*s", line[i].blanks_before, "", length, bytes);
    }
    writer_putc(out, '\n');
    return true;
}

static bool write_rows(struct writer *out, struct ocr_context *ocr)
{
    if (ocr->count > 0)
        sort_by_line(ocr);
    size_t next = 0;
    for (int row = 0; row < ocr->typesetting.row_count; row++) {
        size_t count = line_length(ocr, next, row);
        if (count == 0)
            writer_putc(out, '\n');
        for (; count > 0; next += count, count = line_length(ocr, next, row))
            if (!write_line(out, ocr, next, count))
                return false;
    }
    return true;
}

/* Returns the text for free(), or NULL. Close the context in either case. */
static char *read_text(struct ocr_context *ocr, const vfd *module)
{
    *ocr = (struct ocr_context){.info = vfd_get_info(module), .frame = frame_of_glass(module)};
    vfd_get_typesetting(module, &ocr->typesetting);
    struct writer out = {0};
    bool ok = ocr->frame && remove_cursor(ocr->frame, module) &&
              ocr_index_load(&ocr->index, module, &ocr->typesetting) && ocr_scan(ocr) &&
              ocr_select(ocr) && ocr_review(ocr) && write_rows(&out, ocr);
    out.failed |= !ok;
    return writer_take(&out, NULL);
}

char *ocr_read_glass(const vfd *module)
{
    struct ocr_context ocr;
    char *text = read_text(&ocr, module);
    close_context(&ocr);
    return text;
}

/* ---- Searching ---- */

static bool starts_with(const struct ocr_index *index, const char *text, const char *wanted)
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
        if (asked != shown &&
            ocr_index_canonical(index, asked) != ocr_index_canonical(index, shown))
            return false;
        text += shown_length;
    }
    return true;
}

bool ocr_glass_contains(const vfd *module, const char *wanted)
{
    struct ocr_context ocr;
    char *text = read_text(&ocr, module);
    bool shown = false;
    for (const char *start = text; start && *start && !shown; start++)
        shown = starts_with(&ocr.index, start, wanted);
    free(text);
    close_context(&ocr);
    return shown;
}
