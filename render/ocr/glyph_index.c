#include "render/ocr/glyph_index.h"

#include <stdlib.h>
#include <string.h>

/* The fewest dots of a distinct shape: as many as the 5x7 "r" has. */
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

static enum shape_kind kind_of(const struct shape *shape)
{
    unsigned first = shape->ink.columns[0];
    bool solid = __builtin_popcount(first ^ first << 1) <= 2;
    for (int x = 0; x < shape->width; x++)
        solid &= shape->ink.columns[x] == first;
    if (solid)
        return SHAPE_SOLID;
    bool simple = shape->dot_count < DISTINCT_DOTS || is_line_drawing(shape->character);
    return simple ? SHAPE_SIMPLE : SHAPE_DISTINCT;
}

static struct shape shape_of(const vfd_glyph *glyph, const vfd_typesetting *typesetting)
{
    int left = 0;
    int right = glyph->width;
    while (right > 0 && !glyph->columns[right - 1])
        right--;
    while (left < right && !glyph->columns[left])
        left++;
    struct shape shape = {
        .character = glyph->character,
        .font_width = glyph->width,
        .font_height = glyph->height,
        .left = left,
        .width = right - left,
        .rarity = rarity_of(glyph->character, typesetting),
    };
    for (int x = left; x < right; x++) {
        shape.ink.columns[x - left] = glyph->columns[x];
        shape.dot_count += __builtin_popcount(glyph->columns[x]);
    }
    shape.kind = kind_of(&shape);
    return shape;
}

static int compare_fonts(const struct shape *a, const struct shape *b)
{
    int order = a->font_width - b->font_width;
    return order ? order : a->font_height - b->font_height;
}

static int compare_shapes(const void *first, const void *second)
{
    const struct shape *a = first;
    const struct shape *b = second;
    int order = compare_fonts(a, b);
    order = order ? order : memcmp(&a->ink, &b->ink, sizeof a->ink);
    order = order ? order : a->rarity - b->rarity;
    return order ? order : (int)a->character - (int)b->character;
}

static bool look_alike(const struct shape *a, const struct shape *b)
{
    return compare_fonts(a, b) == 0 && memcmp(&a->ink, &b->ink, sizeof a->ink) == 0;
}

static void count_twins(struct shapes *shapes)
{
    for (struct shape *next = shapes->items + shapes->count - 1; next > shapes->items; next--)
        if (look_alike(next - 1, next) && next[-1].rarity == next->rarity)
            next[-1].twins = next->twins + 1;
}

bool shapes_load(struct shapes *shapes, const vfd *module)
{
    size_t count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *glyphs = calloc(count, sizeof *glyphs);
    *shapes = (struct shapes){calloc(count, sizeof *shapes->items), count};
    bool ok = glyphs && shapes->items;
    if (ok) {
        vfd_typesetting typesetting;
        vfd_get_typesetting(module, &typesetting);
        vfd_get_glyphs(module, glyphs, count);
        for (size_t i = 0; i < count; i++)
            shapes->items[i] = shape_of(&glyphs[i], &typesetting);
        qsort(shapes->items, count, sizeof *shapes->items, compare_shapes);
        count_twins(shapes);
    }
    free(glyphs);
    return ok;
}

struct shapes shapes_font_at(const struct shapes *shapes, size_t first)
{
    struct shapes font = {shapes->items + first, 1};
    while (first + font.count < shapes->count &&
           compare_fonts(font.items, &font.items[font.count]) == 0)
        font.count++;
    return font;
}

const struct shape *shapes_find(const struct shapes *font, const struct ink *ink)
{
    size_t low = 0;
    size_t high = font->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (memcmp(&font->items[middle].ink, ink, sizeof *ink) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return memcmp(&font->items[low].ink, ink, sizeof *ink) == 0 ? &font->items[low] : NULL;
}

uint32_t shapes_read_as(const struct shapes *shapes, uint32_t character)
{
    const struct shape *leader = shapes->items;
    for (const struct shape *shape = leader; shape < shapes->items + shapes->count; shape++) {
        if (!look_alike(leader, shape))
            leader = shape;
        if (shape->character == character)
            return leader->character;
    }
    return character;
}
