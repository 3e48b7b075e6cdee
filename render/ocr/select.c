/* The same dots can match in many ways: "-" is "_" three rows higher, and the gap between two
 * letters is a reversed bar. Matches take their dots in order of score. One that is only a part
 * of a larger figure is rejected. */
#include <stdlib.h>
#include <string.h>

#include "render/ocr/internal.h"
#include "util/minmax.h"

/* What lies along one side of a match. */
enum side {
    SIDE_CLEAR, /* nothing that touches the glyph */
    SIDE_LINE,  /* an unbroken foreground line, as where reverse begins or ends */
    SIDE_JOINED /* other dots that the glyph joins */
};

static int compare_scores(const void *first, const void *second)
{
    const struct ocr_match *a = first;
    const struct ocr_match *b = second;
    const int differences[] = {
        b->run_outline - a->run_outline,
        b->strip_outline - a->strip_outline,
        b->on_row - a->on_row,
        a->run_rarity - b->run_rarity,
        a->reverse - b->reverse,
        a->scale_y - b->scale_y,
        a->scale_x - b->scale_x,
        a->y - b->y,
        a->x - b->x,
        (int)(a->shape - b->shape),
    };
    for (size_t i = 0; i < COUNT(differences); i++)
        if (differences[i])
            return differences[i];
    return 0;
}

static uint8_t *taken_at(const struct ocr_context *ocr, int x, int y)
{
    return &ocr->taken->dots[y * ocr->taken->width + x];
}

/* A match takes its blank column too. */
static int cell_right(const struct ocr_context *ocr, const struct ocr_match *match)
{
    return min(match_right(match) + match->spacing_scale, ocr->frame->width);
}

static bool is_free(const struct ocr_context *ocr, const struct ocr_match *match)
{
    size_t width = (size_t)(cell_right(ocr, match) - match->x);
    for (int y = match->y; y < match_bottom(match); y++)
        if (memchr(taken_at(ocr, match->x, y), 1, width))
            return false;
    return true;
}

void ocr_mark_taken(const struct ocr_context *ocr, const struct ocr_match *match, bool taken)
{
    size_t width = (size_t)(cell_right(ocr, match) - match->x);
    int bottom = min(match_bottom(match) + match->shape->overhang, ocr->frame->height);
    for (int y = match->y; y < bottom; y++)
        memset(taken_at(ocr, match->x, y), taken, width);
}

static bool touches_glyph(const struct ocr_context *ocr, const struct ocr_match *match, int x,
                          int y)
{
    for (int near_y = max(y - 1, match->y); near_y < min(y + 2, match_bottom(match)); near_y++)
        for (int near_x = max(x - 1, match->x); near_x < min(x + 2, match_right(match)); near_x++)
            if (ocr_is_foreground(ocr, match, near_x, near_y))
                return true;
    return false;
}

/* Looks along the dots from (x, y) up to (end_x, end_y). Selected matches do not count. */
static enum side side_of(const struct ocr_context *ocr, const struct ocr_match *match, int x, int y,
                         int end_x, int end_y)
{
    bool touching = false;
    bool unbroken = true;
    for (; x < end_x || y < end_y; x += x < end_x, y += y < end_y) {
        bool foreground = ocr_is_foreground(ocr, match, x, y);
        unbroken &= foreground;
        touching |= foreground && !*taken_at(ocr, x, y) && touches_glyph(ocr, match, x, y);
    }
    if (!touching)
        return SIDE_CLEAR;
    return unbroken ? SIDE_LINE : SIDE_JOINED;
}

static bool is_isolated(const struct ocr_context *ocr, const struct ocr_match *match)
{
    int x = match->x;
    int y = match->y;
    int right = cell_right(ocr, match);
    int bottom = match_bottom(match);
    enum side left = side_of(ocr, match, x - 1, y, x - 1, bottom);
    enum side above = side_of(ocr, match, x, y - 1, right, y - 1);
    enum side below = side_of(ocr, match, x, bottom, right, bottom);
    bool opens_reverse =
        left == SIDE_LINE && match->reverse && (match->on_row || match->run_distinct);
    if (match->shape->kind == SHAPE_SOLID)
        return (left == SIDE_CLEAR || opens_reverse) && above == SIDE_CLEAR && below == SIDE_CLEAR;
    return left != SIDE_JOINED && above != SIDE_JOINED && below != SIDE_JOINED &&
           (above == SIDE_CLEAR || below == SIDE_CLEAR);
}

/* Stray dots of a picture, and the remains of a letter that is scrolling off the glass, match
 * punctuation and line drawing. So those are accepted only where text is likely. */
static bool is_noise(const struct ocr_context *ocr, const struct ocr_match *match)
{
    const struct ocr_shape *shape = match->shape;
    if (!match->on_row && !match->run_distinct && !match->run_is_varied)
        return true;
    if (shape->kind == SHAPE_DISTINCT || shape->character < 0x80)
        return false;
    bool at_edge = match->x == 0 || match_right(match) == ocr->frame->width;
    if (at_edge && shape->width < shape->font_width)
        return true;
    return !match->run_distinct && (!match->on_row || shape->dot_count <= NOISE_DOTS);
}

/* A match may touch other dots if its run has at least `enough` distinct shapes. */
static void select_matches(const struct ocr_context *ocr, int enough)
{
    for (struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++) {
        if (!is_free(ocr, match) || is_noise(ocr, match))
            continue;
        bool may_touch = match->run_distinct >= enough && match->shape->kind != SHAPE_SOLID;
        match->selected = may_touch || is_isolated(ocr, match);
        if (match->selected)
            ocr_mark_taken(ocr, match, true);
    }
}

void ocr_keep_selected(struct ocr_context *ocr)
{
    size_t kept = 0;
    for (size_t i = 0; i < ocr->count; i++)
        if (ocr->matches[i].selected)
            ocr->matches[kept++] = ocr->matches[i];
    ocr->count = kept;
}

bool ocr_select(struct ocr_context *ocr)
{
    ocr->taken = frame_new(ocr->frame->width, ocr->frame->height);
    if (!ocr->taken || ocr->count == 0)
        return ocr->taken != NULL;
    qsort(ocr->matches, ocr->count, sizeof *ocr->matches, compare_scores);
    select_matches(ocr, 2);
    select_matches(ocr, 1);
    ocr_keep_selected(ocr);
    return true;
}
