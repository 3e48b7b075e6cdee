#include "emu/glyphs.h"

#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

struct glyph_set {
    size_t face_length;
    struct font_glyph items[]; /* face after face */
};

static size_t index_of(const struct glyph_set *glyphs, enum font_size size, size_t character)
{
    return size * glyphs->face_length + character;
}

/* A character may have two glyphs, and a replacement normally changes both. But a font that we
 * exported holds only one, so a replacement that equals the other glyph is no edit, and is
 * skipped. */
static bool is_other_variant(const struct font_face *face, size_t index, const vfd_glyph *glyph)
{
    for (size_t i = 0; i < vfd_font_character_count; i++)
        if (i != index && vfd_font_characters[i] == glyph->character && face->glyphs[i].drawn &&
            memcmp(face->glyphs[i].columns, glyph->columns, sizeof glyph->columns) == 0)
            return true;
    return false;
}

static void replace(struct glyph_set *glyphs, enum font_size size, const vfd_glyph *glyph)
{
    const struct font_face *face = &vfd_font_faces[size];
    if (glyph->width != face->width || glyph->height != face->height)
        return;
    for (size_t i = 0; i < vfd_font_character_count; i++) {
        if (vfd_font_characters[i] != glyph->character || is_other_variant(face, i, glyph))
            continue;
        struct font_glyph *own = &glyphs->items[index_of(glyphs, size, i)];
        for (int x = 0; x < face->width; x++)
            own->columns[x] = (uint16_t)(glyph->columns[x] & ~(0xFFFF >> face->height));
    }
}

struct glyph_set *vfd_glyphs_new(const vfd_glyph *replacements, size_t count)
{
    size_t face_size = vfd_font_character_count * sizeof(struct font_glyph);
    struct glyph_set *glyphs = calloc(1, sizeof *glyphs + FONT_SIZE_COUNT * face_size);
    if (!glyphs)
        return NULL;
    glyphs->face_length = vfd_font_character_count;
    for (enum font_size size = 0; size < FONT_SIZE_COUNT; size++) {
        memcpy(&glyphs->items[index_of(glyphs, size, 0)], vfd_font_faces[size].glyphs, face_size);
        for (size_t i = 0; i < count; i++)
            replace(glyphs, size, &replacements[i]);
    }
    return glyphs;
}

struct glyph_set *vfd_glyphs_copy(const struct glyph_set *glyphs)
{
    size_t size = sizeof *glyphs + FONT_SIZE_COUNT * glyphs->face_length * sizeof *glyphs->items;
    struct glyph_set *copy = calloc(1, size);
    return copy ? memcpy(copy, glyphs, size) : NULL;
}

const struct font_glyph *vfd_glyphs_find(const struct glyph_set *glyphs, enum font_size size,
                                         font_index character)
{
    return &glyphs->items[index_of(glyphs, size, character)];
}

size_t vfd_glyphs_list(const struct glyph_set *glyphs, enum font_size size, vfd_glyph *list,
                       size_t count, size_t capacity)
{
    for (size_t i = 0; i < vfd_font_character_count; i++) {
        const struct font_glyph *glyph = vfd_glyphs_find(glyphs, size, (font_index)i);
        if (glyph->drawn && count < capacity) {
            list[count] = (vfd_glyph){.character = vfd_font_characters[i],
                                      .width = vfd_font_faces[size].width,
                                      .height = vfd_font_faces[size].height};
            memcpy(list[count].columns, glyph->columns, sizeof glyph->columns);
        }
        count += glyph->drawn;
    }
    return count;
}

struct glyph_extent vfd_glyphs_extent(const struct font_glyph *glyph, int width)
{
    int first = 0, end = width;
    while (first < end && !glyph->columns[first])
        first++;
    while (end > first && !glyph->columns[end - 1])
        end--;
    /* A blank is 2 columns wide in a 5-column font (GU256X64D §6.5), and scales with the font. */
    return first < end ? (struct glyph_extent){first, end - first}
                       : (struct glyph_extent){0, (width * 2 + 2) / 5};
}

void vfd_glyphs_draw_name(const struct glyph_set *glyphs, const vfd_info *info, uint8_t *dots)
{
    enum { ADVANCE = 7, WIDTH = 5, HEIGHT = 7 };
    int length = min((int)strlen(info->name), info->width / ADVANCE);
    int left = (info->width - length * ADVANCE) / 2 + 1, top = (info->height - HEIGHT) / 16 * 8;

    memset(dots, 0, (size_t)info->width * (size_t)info->height);
    for (int i = 0; i < length; i++) {
        int code = info->name[i] & 0x7F;
        if (code >= 'a' && code <= 'z')
            code += 'A' - 'a';
        const uint16_t *columns =
            vfd_glyphs_find(glyphs, FONT_5X7, vfd_font_national_sets[0][code])->columns;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                dots[(top + y) * info->width + left + i * ADVANCE + x] = has_dot(columns[x], y);
    }
}
