/* A module's glyphs, indexed by their ink. */
#ifndef RENDER_OCR_GLYPH_INDEX_H
#define RENDER_OCR_GLYPH_INDEX_H

#include "vfdemu.h"

enum { SHAPE_MAX_WIDTH = 10 };

/* From the first inked column on, the rest being zero. Bit 15 is the top dot. */
struct ink {
    uint16_t columns[SHAPE_MAX_WIDTH];
};

/* How far a match can be trusted when other dots touch it. */
enum shape_kind {
    SHAPE_SOLID,   /* a rectangle, as any picture is full of */
    SHAPE_SIMPLE,  /* a few strokes, or line drawing */
    SHAPE_DISTINCT /* unlikely to arise by chance */
};

struct shape {
    struct ink ink;
    uint32_t character;
    int font_width, font_height;
    int left, width; /* of the ink, in the font's cell */
    int rarity;      /* 0 to 3: ASCII is the least rare, then what the selected tables have */
    int twins;       /* how many of the next shapes have the same ink, and are no rarer */
    enum shape_kind kind;
    int dot_count;
};

/* Sorted by font, then by ink, then by rarity. */
struct shapes {
    struct shape *items;
    size_t count;
};

/* The caller frees `items`. Returns false if memory has run out. */
bool shapes_load(struct shapes *shapes, const vfd *module);

/* The part of the list that has the same font as item `first`. */
struct shapes shapes_font_at(const struct shapes *shapes, size_t first);

/* The least rare shape of one font that has this ink, or NULL. */
const struct shape *shapes_find(const struct shapes *font, const struct ink *ink);

/* The character that this one is read as: itself, or one that shares its glyph. */
uint32_t shapes_read_as(const struct shapes *shapes, uint32_t character);

#endif
