/* The built-in glyphs and character tables. scripts/compile-fonts defines all of this from the
 * text art in this directory. */
#ifndef FONTS_H
#define FONTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum font_size { FONT_5X5, FONT_5X7, FONT_7X7, FONT_7X15, FONT_10X14, FONT_SIZE_COUNT };
enum font_7806_set { FONT_KATAKANA, FONT_INTERNATIONAL, FONT_CYRILLIC, FONT_7806_SET_COUNT };
enum { FONT_MAX_WIDTH = 10, FONT_NATIONAL_SET_COUNT = 14, FONT_CODE_PAGE_COUNT = 10 };

/* A character's position in vfd_font_characters and in each face's glyphs. */
typedef uint16_t font_index;

struct font_glyph {
    bool drawn;                       /* false where no table needs the character in this face */
    uint16_t columns[FONT_MAX_WIDTH]; /* from the left; bit 15 is the top dot */
};

struct font_face {
    int width, height;
    const struct font_glyph *glyphs;
};

struct font_code_page {
    uint8_t number; /* the n of ESC t n */
    const char *name;
    font_index characters[128]; /* 80h to FFh */
};

/* Unicode, ascending. A character whose width depends on the table is there twice. */
extern const uint32_t vfd_font_characters[];
extern const size_t vfd_font_character_count;
extern const struct font_face vfd_font_faces[FONT_SIZE_COUNT];

/* GU-7000. A national set has 00h to 7Fh, the codes below 20h being spaces. */
extern const font_index vfd_font_national_sets[FONT_NATIONAL_SET_COUNT][128];
extern const struct font_code_page vfd_font_code_pages[FONT_CODE_PAGE_COUNT];

/* 7806. Each face's 00h to 7Fh, and each set's 80h to FFh, which the 5x5 face lacks. */
extern const font_index vfd_font_7806_main_sets[FONT_SIZE_COUNT][128];
extern const font_index vfd_font_7806_extended_sets[FONT_7806_SET_COUNT][128];

#endif
