/* What the stages of reading share. ocr.h describes the stages. */
#ifndef RENDER_OCR_INTERNAL_H
#define RENDER_OCR_INTERNAL_H

#include "render/frame.h"

/* ---- A module's glyphs, indexed by their dots ---- */

enum { SHAPE_MAX_WIDTH = 10, UNKNOWN_MAX_WIDTH = 7, NOISE_DOTS = 3 };

/* A glyph without its leading blank columns, padded with zeros. Bit 15 is the top dot. */
struct ocr_bitmap {
    uint16_t columns[SHAPE_MAX_WIDTH];
};

/* How far a match can be trusted when other dots touch it. */
enum ocr_shape_kind {
    SHAPE_SOLID,   /* a rectangle, which pictures often contain */
    SHAPE_SIMPLE,  /* a few strokes, or line drawing */
    SHAPE_DISTINCT /* unlikely to arise by chance */
};

struct ocr_shape {
    struct ocr_bitmap bitmap;
    uint32_t character;
    int font_width, font_height;
    int left, width; /* of the bitmap, in the font's cell */
    int rarity;      /* 0 to 3: ASCII first, then the characters of the selected tables */
    int duplicates;  /* how many of the next shapes have the same bitmap and rarity */
    enum ocr_shape_kind kind;
    int dot_count;
    int corners;  /* of its outline */
    int overhang; /* rows that it may fill below the font's height */
};

/* Sorted by font, then by bitmap, then by rarity. */
struct ocr_index {
    struct ocr_shape *items;
    size_t count;
};

/* The caller frees `items`. Returns false if memory has run out. */
bool ocr_index_load(struct ocr_index *index, const vfd *module, const vfd_typesetting *typesetting);

/* The part of the list that has the same font as item `first`. */
struct ocr_index ocr_index_font_at(const struct ocr_index *index, size_t first);

/* The least rare shape of one font that has this bitmap, or NULL. */
const struct ocr_shape *ocr_index_find(const struct ocr_index *font,
                                       const struct ocr_bitmap *bitmap);

/* The character that this one is read as: itself, or one that shares its glyph. */
uint32_t ocr_index_canonical(const struct ocr_index *index, uint32_t character);

/* ---- The characters found on the glass ---- */

/* A place where a shape's dots, and a blank column after them, are on the glass. */
struct ocr_match {
    const struct ocr_shape *shape;
    int x, y; /* of its bitmap's first column, and of its font's top */
    int scale_x, scale_y;
    int spacing_scale; /* magnification widens the spacing, but a doubled font does not */
    bool reverse;

    /* Its scores. A run is a series of adjacent matches in one font, size and polarity. */
    int run_outline;   /* how many edges between lit and dark the run's glyphs have */
    int strip_outline; /* the sum of that over the strip's runs that have a distinct shape */
    int run_rarity;
    int run_distinct;   /* how many of its shapes are distinct */
    bool run_is_varied; /* it has more than one shape */
    bool on_row;
    bool selected;

    int line_top, blanks_before; /* its place in the text */
};

struct ocr_context {
    const vfd_info *info;
    vfd_typesetting typesetting;
    struct ocr_index index;
    struct frame *frame; /* the glass, without the cursor */
    struct frame *taken; /* the dots of the matches selected so far */
    struct ocr_match *matches;
    size_t count, capacity;
    struct ocr_shape unknown[UNKNOWN_MAX_WIDTH][UNKNOWN_MAX_WIDTH]; /* by width, then place */
};

/* The stages return false if memory has run out. */
bool ocr_scan(struct ocr_context *ocr);
bool ocr_select(struct ocr_context *ocr);
bool ocr_review(struct ocr_context *ocr);

bool ocr_add_match(struct ocr_context *ocr, const struct ocr_match *match);
void ocr_mark_taken(const struct ocr_context *ocr, const struct ocr_match *match, bool taken);
void ocr_keep_selected(struct ocr_context *ocr);

/* Sets blanks_before for the matches of one line, which are in order from the left. */
bool ocr_count_blanks(struct ocr_match *line, size_t count, const vfd_typesetting *typesetting);

static inline int match_right(const struct ocr_match *match)
{
    return match->x + match->shape->width * match->scale_x;
}

static inline int match_bottom(const struct ocr_match *match)
{
    return match->y + match->shape->font_height * match->scale_y;
}

static inline bool ocr_is_on_glass(const struct ocr_context *ocr, int x, int y)
{
    return x >= 0 && x < ocr->frame->width && y >= 0 && y < ocr->frame->height;
}

/* Whether a dot is lit, or dark if the match is reversed. False beyond the glass. */
static inline bool ocr_is_foreground(const struct ocr_context *ocr, const struct ocr_match *match,
                                     int x, int y)
{
    return ocr_is_on_glass(ocr, x, y) &&
           ocr->frame->dots[y * ocr->frame->width + x] != match->reverse;
}

#endif
