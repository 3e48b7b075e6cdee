/* The dots that are being read, and the characters found in them. Reading has three steps:
 * page_scan() finds whatever might be a character, page_choose() settles which of them are, and
 * count_blanks() works out the spaces in each line. */
#ifndef RENDER_OCR_CONTEXT_H
#define RENDER_OCR_CONTEXT_H

#include "render/frame.h"
#include "render/ocr/glyph_index.h"

/* A place where a shape's dots, and a blank column after them, are on the glass. */
struct match {
    const struct shape *shape;
    int x, y; /* of its first inked column, and of its font's top */
    int scale_x, scale_y;
    int spacing_scale; /* magnification widens the spacing, but a doubled font does not */
    bool reverse;

    /* What speaks for it. A run is the matches that follow each other in one style. */
    int run_outline;   /* how many edges between lit and dark the run explains */
    int strip_outline; /* the same for all runs of this style and y that have a distinct shape */
    int run_rarity;
    int run_distinct; /* how many of its shapes are distinct */
    bool on_row;
    bool chosen;

    int line_top, blanks_before; /* its place in the text */
};

struct page {
    const vfd_info *info;
    vfd_typesetting typesetting;
    struct shapes shapes;
    struct frame *frame; /* the glass, without the cursor */
    struct match *matches;
    size_t count, capacity;
};

/* These return false if memory has run out. Close the page even then. */
bool page_open(struct page *page, const vfd *module);
bool page_scan(struct page *page);
bool page_choose(struct page *page);
void page_close(struct page *page);

/* Sets blanks_before for the matches of one line, which are in order from the left. */
bool count_blanks(struct match *line, size_t count, const vfd_typesetting *typesetting);

static inline int match_right(const struct match *match)
{
    return match->x + match->shape->width * match->scale_x;
}

static inline int match_bottom(const struct match *match)
{
    return match->y + match->shape->font_height * match->scale_y;
}

static inline bool page_contains(const struct page *page, int x, int y)
{
    return x >= 0 && x < page->frame->width && y >= 0 && y < page->frame->height;
}

/* Whether a dot has the colour of this match's ink. Nothing beyond the glass has. */
static inline bool page_is_ink(const struct page *page, const struct match *match, int x, int y)
{
    return page_contains(page, x, y) &&
           page->frame->dots[y * page->frame->width + x] != match->reverse;
}

#endif
