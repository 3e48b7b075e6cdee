/* Tries every font, magnification and polarity at every height. A strip is the band of glass that
 * one such choice covers, shrunk back to the font's own size. */
#include <stdlib.h>
#include <string.h>

#include "render/ocr/internal.h"

enum {
    UNEVEN = 1, /* marks a column whose dots no magnification explains; no font uses bit 0 */
    DOUBLED_FONT_WIDTH = 10, /* the 20x28 font is the 10x14 one, doubled */
    RUN_GAP_CELLS = 4        /* a wider gap ends a run */
};

struct strip {
    struct ocr_context *ocr;
    struct ocr_index font;
    struct ocr_match style; /* y, the scales and the polarity */
    uint16_t *columns;      /* one for each x, of lit dots */
    uint16_t full;          /* a column that is all lit */
    bool out_of_memory;
};

/* Returns false if every column is the same, so that there is nothing to read. */
static bool load_strip(struct strip *strip)
{
    const struct frame *frame = strip->ocr->frame;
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

/* The foreground dots of the column that is `scale` wide from x on. Zero beyond the glass. */
static uint16_t column_at(const struct strip *strip, int x, int scale)
{
    int width = strip->ocr->frame->width;
    if (x >= width)
        return 0;
    for (int copy = x + 1; copy < x + scale && copy < width; copy++)
        if (strip->columns[copy] != strip->columns[x])
            return UNEVEN;
    return strip->style.reverse ? strip->columns[x] ^ strip->full : strip->columns[x];
}

/* Some glyphs have a blank column inside them, so the widest match is the right one. */
static const struct ocr_shape *widest_shape_at(const struct strip *strip, int x)
{
    const struct ocr_shape *widest = NULL;
    struct ocr_bitmap bitmap = {0};
    for (int i = 0; i < strip->font.items->font_width; i++) {
        bitmap.columns[i] = column_at(strip, x, strip->style.scale_x);
        x += strip->style.scale_x;
        if (bitmap.columns[i] & UNEVEN || x > strip->ocr->frame->width)
            break;
        if (bitmap.columns[i] && !column_at(strip, x, strip->style.spacing_scale)) {
            const struct ocr_shape *shape = ocr_index_find(&strip->font, &bitmap);
            widest = shape ? shape : widest;
        }
    }
    return widest;
}

/* The dark area beside reversed text can be mistaken for a glyph's first column: alone it reads as
 * a block, and next to "<" as "K". Unlike a glyph, it extends above or below the text. */
static bool starts_in_surround(const struct strip *strip, const struct ocr_match *match)
{
    const struct ocr_context *ocr = strip->ocr;
    if (column_at(strip, match->x, 1) != strip->full)
        return false;
    bool above = ocr_is_foreground(ocr, match, match->x, match->y - 1);
    bool below = ocr_is_foreground(ocr, match, match->x, match_bottom(match));
    if (match->shape->kind == SHAPE_SOLID)
        return above || below;
    return match->reverse && below &&
           !ocr_is_foreground(ocr, match, match_right(match), match_bottom(match));
}

static int outline_of(const struct ocr_context *ocr, const struct ocr_match *match)
{
    int edges = 0;
    for (int y = match->y; y < match_bottom(match); y++)
        for (int x = match->x; x < match_right(match); x++)
            if (ocr_is_foreground(ocr, match, x, y))
                edges += !ocr_is_foreground(ocr, match, x - 1, y) +
                         !ocr_is_foreground(ocr, match, x + 1, y) +
                         !ocr_is_foreground(ocr, match, x, y - 1) +
                         !ocr_is_foreground(ocr, match, x, y + 1);
    return edges;
}

bool ocr_add_match(struct ocr_context *ocr, const struct ocr_match *match)
{
    if (ocr->count == ocr->capacity) {
        size_t capacity = 2 * ocr->capacity + 256;
        struct ocr_match *grown = realloc(ocr->matches, capacity * sizeof *grown);
        if (!grown)
            return false;
        ocr->matches = grown;
        ocr->capacity = capacity;
    }
    ocr->matches[ocr->count++] = *match;
    return true;
}

/* Scores the matches from `first` on as one run, and returns what it adds to the strip's. */
static int close_run(struct ocr_context *ocr, size_t first)
{
    int outline = 0;
    int rarity = 0;
    int distinct = 0;
    bool is_varied = false;
    for (size_t i = first; i < ocr->count; i++) {
        outline += outline_of(ocr, &ocr->matches[i]);
        rarity += ocr->matches[i].shape->rarity;
        distinct += ocr->matches[i].shape->kind == SHAPE_DISTINCT;
        is_varied |= ocr->matches[i].shape != ocr->matches[first].shape;
    }
    for (size_t i = first; i < ocr->count; i++) {
        ocr->matches[i].run_outline = outline;
        ocr->matches[i].run_rarity = rarity;
        ocr->matches[i].run_distinct = distinct;
        ocr->matches[i].run_is_varied = is_varied;
    }
    return distinct ? outline : 0;
}

static void scan_strip(struct strip *strip, bool reverse)
{
    struct ocr_context *ocr = strip->ocr;
    strip->style.reverse = reverse;
    struct ocr_match match = strip->style;
    uint16_t blank = reverse ? strip->full : 0;
    int longest_gap = RUN_GAP_CELLS * strip->font.items->font_width * match.scale_x;
    size_t strip_start = ocr->count;
    size_t run_start = ocr->count;
    int outline = 0;
    for (int gap = 0; match.x < ocr->frame->width;) {
        bool has_dots = strip->columns[match.x] != blank;
        match.shape = has_dots ? widest_shape_at(strip, match.x) : NULL;
        if (match.shape && !starts_in_surround(strip, &match)) {
            strip->out_of_memory |= !ocr_add_match(ocr, &match);
            match.x = match_right(&match);
            gap = 0;
            continue;
        }
        if ((has_dots || ++gap > longest_gap) && run_start < ocr->count) {
            outline += close_run(ocr, run_start);
            run_start = ocr->count;
        }
        match.x++;
    }
    outline += close_run(ocr, run_start);
    for (size_t i = strip_start; i < ocr->count; i++)
        ocr->matches[i].strip_outline = outline;
}

/* Some models draw one row's glyphs a dot lower. */
static bool is_on_row(const vfd_typesetting *typesetting, int y)
{
    for (int row = 0; row < typesetting->row_count; row++)
        if (y == typesetting->row_tops[row] || y == typesetting->row_tops[row] + 1)
            return true;
    return false;
}

/* Tries one height of the font at every y, in each width and polarity. */
static void scan_height(struct strip *strip, int scale_y, bool doubled)
{
    const struct ocr_context *ocr = strip->ocr;
    int height = strip->font.items->font_height * scale_y;
    int narrowest = doubled ? 2 : 1;
    int widest = doubled ? 2 : ocr->info->max_magnification_x;
    for (int y = 0; y + height <= ocr->frame->height; y++) {
        strip->style = (struct ocr_match){.y = y, .scale_y = scale_y};
        strip->style.on_row = is_on_row(&ocr->typesetting, y);
        if (!load_strip(strip))
            continue;
        for (int scale_x = narrowest; scale_x <= widest; scale_x++) {
            strip->style.scale_x = scale_x;
            strip->style.spacing_scale = doubled ? 1 : scale_x;
            scan_strip(strip, false);
            scan_strip(strip, true);
        }
    }
}

bool ocr_scan(struct ocr_context *ocr)
{
    struct strip strip = {.ocr = ocr};
    strip.columns = calloc((size_t)ocr->frame->width, sizeof *strip.columns);
    if (!strip.columns)
        return false;
    for (size_t first = 0; first < ocr->index.count; first += strip.font.count) {
        strip.font = ocr_index_font_at(&ocr->index, first);
        strip.full = (uint16_t) ~(0xFFFF >> strip.font.items->font_height);
        for (int scale_y = 1; scale_y <= ocr->info->max_magnification_y; scale_y++)
            scan_height(&strip, scale_y, false);
        if (strip.font.items->font_width == DOUBLED_FONT_WIDTH)
            scan_height(&strip, 2, true);
    }
    free(strip.columns);
    return !strip.out_of_memory;
}
