/* A module's own copy of the built-in glyphs, with the user's replacements. */
#ifndef EMU_GLYPHS_H
#define EMU_GLYPHS_H

#include "fonts/fonts.h"
#include "vfdemu.h"

struct glyph_set;

/* Allocates a set, or returns NULL. A replacement for an unknown character is ignored. */
struct glyph_set *vfd_glyphs_new(const vfd_glyph *replacements, size_t count);
struct glyph_set *vfd_glyphs_copy(const struct glyph_set *glyphs);

const struct font_glyph *vfd_glyphs_find(const struct glyph_set *glyphs, enum font_size size,
                                         font_index character);

/* Adds the glyphs of one size to a list that has `count` already, and returns the new count. */
size_t vfd_glyphs_list(const struct glyph_set *glyphs, enum font_size size, vfd_glyph *list,
                       size_t count, size_t capacity);

/* Counts from bit 15, the top of a glyph's column. */
static inline bool has_dot(int bits, int index)
{
    return bits & 0x8000 >> index;
}

/* The columns that proportional text keeps: those from the first lit one to the last. */
struct glyph_extent {
    int first, width;
};

struct glyph_extent vfd_glyphs_extent(const struct font_glyph *glyph, int width);

/* The self-test picture: the model's name, in the middle of dark glass. */
void vfd_glyphs_draw_name(const struct glyph_set *glyphs, const vfd_info *info, uint8_t *dots);

#endif
