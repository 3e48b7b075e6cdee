/* Builds and searches the index of a module's glyphs. */
#include <stdlib.h>
#include <string.h>

#include "render/ocr/internal.h"

/* A shape with fewer dots than the 5x7 "r" is too easily matched by chance to be SHAPE_DISTINCT. */
enum { DISTINCT_DOTS = 8 };

static int rarity_of(uint32_t character, const vfd_typesetting *typesetting)
{
    bool selected = false;
    for (size_t code = 0; code < 256; code++)
        selected |= typesetting->characters[code] == character;
    return (character < 0x80 ? 0 : 2) + !selected;
}

static bool is_line_drawing(uint32_t character)
{
    return (character >= 0x2500 && character < 0x25A0) || character >= 0x1FB00;
}

static enum ocr_shape_kind kind_of(const struct ocr_shape *shape)
{
    unsigned first = shape->bitmap.columns[0];
    bool solid = __builtin_popcount(first ^ first << 1) <= 2;
    for (int x = 0; x < shape->width; x++)
        solid &= shape->bitmap.columns[x] == first;
    if (solid)
        return SHAPE_SOLID;
    bool simple = shape->dot_count < DISTINCT_DOTS || is_line_drawing(shape->character);
    return simple ? SHAPE_SIMPLE : SHAPE_DISTINCT;
}

static int corners_of(const struct ocr_shape *shape)
{
    int corners = 0;
    for (int x = 0; x <= shape->width; x++) {
        unsigned edges = (x ? shape->bitmap.columns[x - 1] : 0U) ^
                         (x < shape->width ? shape->bitmap.columns[x] : 0U);
        corners += __builtin_popcount(edges ^ edges << 1);
    }
    return corners;
}

static struct ocr_shape shape_of(const vfd_glyph *glyph, const vfd_typesetting *typesetting)
{
    int left = 0;
    int right = glyph->width;
    while (right > 0 && !glyph->columns[right - 1])
        right--;
    while (left < right && !glyph->columns[left])
        left++;
    struct ocr_shape shape = {
        .character = glyph->character,
        .font_width = glyph->width,
        .font_height = glyph->height,
        .left = left,
        .width = right - left,
        .rarity = rarity_of(glyph->character, typesetting),
    };
    for (int x = left; x < right; x++) {
        shape.bitmap.columns[x - left] = glyph->columns[x];
        shape.dot_count += __builtin_popcount(glyph->columns[x]);
    }
    shape.corners = corners_of(&shape);
    shape.kind = kind_of(&shape);
    return shape;
}

static int compare_fonts(const struct ocr_shape *a, const struct ocr_shape *b)
{
    int order = a->font_width - b->font_width;
    return order ? order : a->font_height - b->font_height;
}

static int compare_shapes(const void *first, const void *second)
{
    const struct ocr_shape *a = first;
    const struct ocr_shape *b = second;
    int order = compare_fonts(a, b);
    order = order ? order : memcmp(&a->bitmap, &b->bitmap, sizeof a->bitmap);
    order = order ? order : a->rarity - b->rarity;
    return order ? order : (int)a->character - (int)b->character;
}

static bool same_bitmap(const struct ocr_shape *a, const struct ocr_shape *b)
{
    return compare_fonts(a, b) == 0 && memcmp(&a->bitmap, &b->bitmap, sizeof a->bitmap) == 0;
}

static void count_duplicates(struct ocr_index *index)
{
    for (struct ocr_shape *next = index->items + index->count - 1; next > index->items; next--)
        if (same_bitmap(next - 1, next) && next[-1].rarity == next->rarity)
            next[-1].duplicates = next->duplicates + 1;
}

bool ocr_index_load(struct ocr_index *index, const vfd *module, const vfd_typesetting *typesetting)
{
    size_t count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *glyphs = calloc(count, sizeof *glyphs);
    *index = (struct ocr_index){calloc(count, sizeof *index->items), count};
    bool ok = glyphs && index->items;
    if (ok) {
        vfd_get_glyphs(module, glyphs, count);
        for (size_t i = 0; i < count; i++)
            index->items[i] = shape_of(&glyphs[i], typesetting);
        qsort(index->items, count, sizeof *index->items, compare_shapes);
        count_duplicates(index);
    }
    free(glyphs);
    return ok;
}

struct ocr_index ocr_index_font_at(const struct ocr_index *index, size_t first)
{
    struct ocr_index font = {index->items + first, 1};
    while (first + font.count < index->count &&
           compare_fonts(font.items, &font.items[font.count]) == 0)
        font.count++;
    return font;
}

const struct ocr_shape *ocr_index_find(const struct ocr_index *font,
                                       const struct ocr_bitmap *bitmap)
{
    size_t low = 0;
    size_t high = font->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (memcmp(&font->items[middle].bitmap, bitmap, sizeof *bitmap) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return memcmp(&font->items[low].bitmap, bitmap, sizeof *bitmap) == 0 ? &font->items[low] : NULL;
}

uint32_t ocr_index_canonical(const struct ocr_index *index, uint32_t character)
{
    const struct ocr_shape *canonical = index->items;
    for (const struct ocr_shape *shape = canonical; shape < index->items + index->count; shape++) {
        if (!same_bitmap(canonical, shape))
            canonical = shape;
        if (shape->character == character)
            return canonical->character;
    }
    return character;
}
