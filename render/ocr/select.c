/* The same dots can match in many ways: "-" is "_" three rows higher, and the gap between two
 * letters is a reversed bar. The best supported matches take their dots first, and those that
 * merely are part of something larger get none. */
#include <stdlib.h>
#include <string.h>

#include "render/ocr/context.h"
#include "util/minmax.h"

enum { SPECK_DOTS = 3 };

/* What lies along one side of a match. */
enum side {
    SIDE_CLEAR, /* nothing that touches its ink */
    SIDE_WALL,  /* a line in its ink's colour, as where reverse begins or ends */
    SIDE_CUT    /* something that its ink runs on into */
};

struct chooser {
    const struct page *page;
    struct frame *taken; /* the dots of the matches chosen so far */
};

static int compare_support(const void *first, const void *second)
{
    const struct match *a = first;
    const struct match *b = second;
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

static uint8_t *taken_at(const struct chooser *chooser, int x, int y)
{
    return &chooser->taken->dots[y * chooser->taken->width + x];
}

/* A match takes its blank column too. */
static int cell_right(const struct page *page, const struct match *match)
{
    int right = match_right(match) + match->spacing_scale;
    return right < page->frame->width ? right : page->frame->width;
}

static bool is_free(const struct chooser *chooser, const struct match *match)
{
    size_t width = (size_t)(cell_right(chooser->page, match) - match->x);
    for (int y = match->y; y < match_bottom(match); y++)
        if (memchr(taken_at(chooser, match->x, y), 1, width))
            return false;
    return true;
}

static void take(const struct chooser *chooser, const struct match *match)
{
    size_t width = (size_t)(cell_right(chooser->page, match) - match->x);
    for (int y = match->y; y < match_bottom(match); y++)
        memset(taken_at(chooser, match->x, y), 1, width);
}

static bool touches_ink(const struct page *page, const struct match *match, int x, int y)
{
    for (int near_y = y - 1; near_y <= y + 1; near_y++)
        for (int near_x = x - 1; near_x <= x + 1; near_x++)
            if (near_y >= match->y && near_y < match_bottom(match) && near_x >= match->x &&
                page_is_ink(page, match, near_x, near_y) && near_x < match_right(match))
                return true;
    return false;
}

/* Looks along the dots from (x, y) up to (end_x, end_y). Chosen characters are no obstacle. */
static enum side side_of(const struct chooser *chooser, const struct match *match, int x, int y,
                         int end_x, int end_y)
{
    bool touching = false;
    bool unbroken = true;
    for (; x < end_x || y < end_y; x += x < end_x, y += y < end_y) {
        bool ink = page_is_ink(chooser->page, match, x, y);
        unbroken &= ink;
        touching |= ink && !*taken_at(chooser, x, y) && touches_ink(chooser->page, match, x, y);
    }
    if (!touching)
        return SIDE_CLEAR;
    return unbroken ? SIDE_WALL : SIDE_CUT;
}

static bool stands_apart(const struct chooser *chooser, const struct match *match)
{
    int x = match->x;
    int y = match->y;
    int right = cell_right(chooser->page, match);
    int bottom = match_bottom(match);
    enum side left = side_of(chooser, match, x - 1, y, x - 1, bottom);
    enum side above = side_of(chooser, match, x, y - 1, right, y - 1);
    enum side below = side_of(chooser, match, x, bottom, right, bottom);
    bool opens_reverse =
        left == SIDE_WALL && match->reverse && (match->on_row || match->run_distinct);
    if (match->shape->kind == SHAPE_SOLID)
        return (left == SIDE_CLEAR || opens_reverse) && above == SIDE_CLEAR && below == SIDE_CLEAR;
    return left != SIDE_CUT && above != SIDE_CUT && below != SIDE_CUT &&
           (above == SIDE_CLEAR || below == SIDE_CLEAR);
}

/* Specks of a picture, and what is left of a letter that is scrolling off the glass, match
 * accents and line drawing. Believe in those only where text is to be expected. */
static bool is_debris(const struct page *page, const struct match *match)
{
    const struct shape *shape = match->shape;
    if (shape->kind == SHAPE_DISTINCT || shape->character < 0x80)
        return false;
    bool at_edge = match->x == 0 || match_right(match) == page->frame->width;
    if (at_edge && shape->width < shape->font_width)
        return true;
    return !match->run_distinct && (!match->on_row || shape->dot_count <= SPECK_DOTS);
}

/* A match may touch other dots if its run has at least `enough` distinct shapes. */
static void choose(const struct chooser *chooser, int enough)
{
    const struct page *page = chooser->page;
    for (struct match *match = page->matches; match < page->matches + page->count; match++) {
        if (!is_free(chooser, match) || is_debris(page, match))
            continue;
        bool may_touch = match->run_distinct >= enough && match->shape->kind != SHAPE_SOLID;
        match->chosen = may_touch || stands_apart(chooser, match);
        if (match->chosen)
            take(chooser, match);
    }
}

static void keep_chosen(struct page *page)
{
    size_t kept = 0;
    for (size_t i = 0; i < page->count; i++)
        if (page->matches[i].chosen)
            page->matches[kept++] = page->matches[i];
    page->count = kept;
}

bool page_choose(struct page *page)
{
    if (page->count == 0)
        return true;
    struct chooser chooser = {page, frame_new(page->frame->width, page->frame->height)};
    if (!chooser.taken)
        return false;
    qsort(page->matches, page->count, sizeof *page->matches, compare_support);
    choose(&chooser, 2);
    choose(&chooser, 1);
    keep_chosen(page);
    free(chooser.taken);
    return true;
}
