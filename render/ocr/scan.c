/* Tries every font, magnification and polarity at every height. A strip is the band of glass that
 * one such choice covers, shrunk back to the font's own size. */
#include <stdlib.h>
#include <string.h>

#include "render/ocr/context.h"

enum {
    UNEVEN = 1, /* in a strip: the dots are no magnified column. No font has this bit. */
    DOUBLED_FONT_WIDTH = 10, /* the 20x28 font is the 10x14 one, doubled */
    RUN_GAP_CELLS = 4        /* a wider gap ends a run */
};

struct strip {
    struct page *page;
    struct shapes font;
    struct match style; /* y, the scales and the polarity */
    uint16_t *columns;  /* one for each x, of lit dots */
    uint16_t full;      /* a column that is all lit */
};

/* Returns false if every column is the same, so that there is nothing to read. */
static bool sample(struct strip *strip)
{
    const struct frame *frame = strip->page->frame;
    uint16_t *columns = strip->columns;
    size_t width = (size_t)frame->width;
    const uint8_t *dots = frame->dots + (size_t)strip->style.y * width;
    memset(columns, 0, width * sizeof *columns);
    for (int row = 0; row < strip->font.items->font_height; row++) {
        const uint8_t *first = dots;
        for (size_t x = 0; x < width; x++)
            columns[x] |= (uint16_t)(first[x] << (15 - row));
        dots += width;
        for (int copy = 1; copy < strip->style.scale_y; copy++, dots += width)
            for (size_t x = 0; x < width; x++)
                columns[x] |= first[x] != dots[x] ? UNEVEN : 0;
    }
    return memcmp(columns, columns + 1, (width - 1) * sizeof *columns) != 0;
}

/* The ink of the column that is `scale` dots wide from x on. Beyond the glass there is none. */
static uint16_t ink_at(const struct strip *strip, int x, int scale)
{
    int width = strip->page->frame->width;
    if (x >= width)
        return 0;
    for (int copy = x + 1; copy < x + scale && copy < width; copy++)
        if (strip->columns[copy] != strip->columns[x])
            return UNEVEN;
    return strip->style.reverse ? strip->columns[x] ^ strip->full : strip->columns[x];
}

/* Some glyphs have a blank column inside them, so the widest match is the right one. */
static const struct shape *widest_shape_at(const struct strip *strip, int x)
{
    const struct shape *widest = NULL;
    struct ink ink = {0};
    for (int i = 0; i < strip->font.items->font_width; i++) {
        ink.columns[i] = ink_at(strip, x, strip->style.scale_x);
        x += strip->style.scale_x;
        if (ink.columns[i] & UNEVEN || x > strip->page->frame->width)
            break;
        if (ink.columns[i] && !ink_at(strip, x, strip->style.spacing_scale)) {
            const struct shape *shape = shapes_find(&strip->font, &ink);
            widest = shape ? shape : widest;
        }
    }
    return widest;
}

/* The dark around reversed text looks like ink: it makes a block, or beside "<" a "K". Unlike a
 * glyph's first column, it goes on past the text. */
static bool starts_in_surround(const struct strip *strip, const struct match *match)
{
    const struct page *page = strip->page;
    if (ink_at(strip, match->x, 1) != strip->full)
        return false;
    bool above = page_is_ink(page, match, match->x, match->y - 1);
    bool below = page_is_ink(page, match, match->x, match_bottom(match));
    if (match->shape->kind == SHAPE_SOLID)
        return above || below;
    return match->reverse && below &&
           !page_is_ink(page, match, match_right(match), match_bottom(match));
}

static int outline_of(const struct page *page, const struct match *match)
{
    int edges = 0;
    for (int y = match->y; y < match_bottom(match); y++)
        for (int x = match->x; x < match_right(match); x++)
            if (page_is_ink(page, match, x, y))
                edges += !page_is_ink(page, match, x - 1, y) + !page_is_ink(page, match, x + 1, y) +
                         !page_is_ink(page, match, x, y - 1) + !page_is_ink(page, match, x, y + 1);
    return edges;
}

static bool add_match(struct page *page, const struct match *match)
{
    if (page->count == page->capacity) {
        page->capacity = 2 * page->capacity + 256;
        struct match *grown = realloc(page->matches, page->capacity * sizeof *grown);
        if (!grown)
            return false;
        page->matches = grown;
    }
    page->matches[page->count++] = *match;
    return true;
}

/* Scores the matches from `first` on as one run, and returns what it adds to the strip's. */
static int close_run(struct page *page, size_t first)
{
    int outline = 0;
    int rarity = 0;
    int distinct = 0;
    for (size_t i = first; i < page->count; i++) {
        outline += outline_of(page, &page->matches[i]);
        rarity += page->matches[i].shape->rarity;
        distinct += page->matches[i].shape->kind == SHAPE_DISTINCT;
    }
    for (size_t i = first; i < page->count; i++) {
        page->matches[i].run_outline = outline;
        page->matches[i].run_rarity = rarity;
        page->matches[i].run_distinct = distinct;
    }
    return distinct ? outline : 0;
}

static bool scan_strip(const struct strip *strip)
{
    struct page *page = strip->page;
    struct match match = strip->style;
    uint16_t blank = match.reverse ? strip->full : 0;
    int longest_gap = RUN_GAP_CELLS * strip->font.items->font_width * match.scale_x;
    size_t strip_start = page->count;
    size_t run_start = page->count;
    int outline = 0;
    for (int gap = 0; match.x < page->frame->width;) {
        bool inked = strip->columns[match.x] != blank;
        match.shape = inked ? widest_shape_at(strip, match.x) : NULL;
        if (match.shape && !starts_in_surround(strip, &match)) {
            if (!add_match(page, &match))
                return false;
            match.x = match_right(&match);
            gap = 0;
            continue;
        }
        if ((inked || ++gap > longest_gap) && run_start < page->count) {
            outline += close_run(page, run_start);
            run_start = page->count;
        }
        match.x++;
    }
    outline += close_run(page, run_start);
    for (size_t i = strip_start; i < page->count; i++)
        page->matches[i].strip_outline = outline;
    return true;
}

/* Some models draw one row's glyphs a dot lower. */
static bool is_on_row(const vfd_typesetting *typesetting, int y)
{
    for (int row = 0; row < typesetting->row_count; row++)
        if (y == typesetting->row_tops[row] || y == typesetting->row_tops[row] + 1)
            return true;
    return false;
}

static bool scan_polarities(struct strip *strip, int scale_x, int spacing_scale)
{
    strip->style.scale_x = scale_x;
    strip->style.spacing_scale = spacing_scale;
    strip->style.reverse = false;
    if (!scan_strip(strip))
        return false;
    strip->style.reverse = true;
    return scan_strip(strip);
}

static bool scan_widths(struct strip *strip, bool doubled)
{
    if (doubled)
        return scan_polarities(strip, 2, 1);
    for (int scale_x = 1; scale_x <= strip->page->info->max_magnification_x; scale_x++)
        if (!scan_polarities(strip, scale_x, scale_x))
            return false;
    return true;
}

static bool scan_heights(struct strip *strip, int scale_y, bool doubled)
{
    const struct page *page = strip->page;
    int height = strip->font.items->font_height * scale_y;
    for (int y = 0; y + height <= page->frame->height; y++) {
        strip->style = (struct match){.y = y, .scale_y = scale_y};
        strip->style.on_row = is_on_row(&page->typesetting, y);
        if (sample(strip) && !scan_widths(strip, doubled))
            return false;
    }
    return true;
}

static bool scan_font(struct strip *strip)
{
    strip->full = (uint16_t) ~(0xFFFF >> strip->font.items->font_height);
    for (int scale_y = 1; scale_y <= strip->page->info->max_magnification_y; scale_y++)
        if (!scan_heights(strip, scale_y, false))
            return false;
    return strip->font.items->font_width != DOUBLED_FONT_WIDTH || scan_heights(strip, 2, true);
}

bool page_scan(struct page *page)
{
    struct strip strip = {.page = page};
    strip.columns = calloc((size_t)page->frame->width, sizeof *strip.columns);
    bool ok = strip.columns;
    for (size_t first = 0; ok && first < page->shapes.count; first += strip.font.count) {
        strip.font = shapes_font_at(&page->shapes, first);
        ok = scan_font(&strip);
    }
    free(strip.columns);
    return ok;
}
