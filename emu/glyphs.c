#include "emu/glyphs.h"

#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

struct typeface {
    size_t face_length;
    struct font_glyph glyphs[]; /* face after face */
};

static size_t place_of(const struct typeface *typeface, enum font_size size, size_t character)
{
    return size * typeface->face_length + character;
}

static void replace(struct typeface *typeface, enum font_size size, const vfd_glyph *glyph)
{
    const struct font_face *face = &font_faces[size];
    if (glyph->width != face->width || glyph->height != face->height)
        return;
    for (size_t i = 0; i < font_character_count; i++) {
        if (font_characters[i] != glyph->character)
            continue;
        struct font_glyph *own = &typeface->glyphs[place_of(typeface, size, i)];
        for (int x = 0; x < face->width; x++)
            own->columns[x] = (uint16_t)(glyph->columns[x] & ~(0xFFFF >> face->height));
    }
}

struct typeface *typeface_new(const vfd_glyph *replacements, size_t count)
{
    size_t face_size = font_character_count * sizeof(struct font_glyph);
    struct typeface *typeface = calloc(1, sizeof *typeface + FONT_SIZE_COUNT * face_size);
    if (!typeface)
        return NULL;
    typeface->face_length = font_character_count;
    for (enum font_size size = 0; size < FONT_SIZE_COUNT; size++) {
        memcpy(&typeface->glyphs[place_of(typeface, size, 0)], font_faces[size].glyphs, face_size);
        for (size_t i = 0; i < count; i++)
            replace(typeface, size, &replacements[i]);
    }
    return typeface;
}

const struct font_glyph *typeface_glyph(const struct typeface *typeface, enum font_size size,
                                        font_index character)
{
    return &typeface->glyphs[place_of(typeface, size, character)];
}

size_t typeface_list(const struct typeface *typeface, enum font_size size, vfd_glyph *list,
                     size_t count, size_t capacity)
{
    for (size_t i = 0; i < font_character_count; i++) {
        const struct font_glyph *glyph = typeface_glyph(typeface, size, (font_index)i);
        if (glyph->drawn && count < capacity) {
            list[count] = (vfd_glyph){.character = font_characters[i],
                                      .width = font_faces[size].width,
                                      .height = font_faces[size].height};
            memcpy(list[count].columns, glyph->columns, sizeof glyph->columns);
        }
        count += glyph->drawn;
    }
    return count;
}

struct ink glyph_ink(const struct font_glyph *glyph, int width)
{
    int first = 0, end = width;
    while (first < end && !glyph->columns[first])
        first++;
    while (end > first && !glyph->columns[end - 1])
        end--;
    /* A blank is two columns of five wide (GU256X64D §6.5), and as much of a wider font. */
    return first < end ? (struct ink){first, end - first} : (struct ink){0, (width * 2 + 2) / 5};
}

void typeface_show_name(const struct typeface *typeface, const vfd_info *info, uint8_t *dots)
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
            typeface_glyph(typeface, FONT_5X7, font_national_sets[0][code])->columns;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                dots[(top + y) * info->width + left + i * ADVANCE + x] = has_dot(columns[x], y);
    }
}
