/* From a character code to its cell: the tables, the width modes and the user's own glyphs. */
#ifndef EMU_GU7000_FONT_H
#define EMU_GU7000_FONT_H

#include "emu/gu7000/gu7000.h"

enum { WIDTH_SPACE_LEFT = 1, WIDTH_PROPORTIONAL = 2 };

void font_make_cell(struct gu7000 *self, uint8_t code, bool lowered);

static inline const struct cell *font_cell(struct gu7000 *self, uint8_t code, bool lowered)
{
    const struct cell *cell = &self->set.font.cells[lowered][code];
    if (!cell->width)
        font_make_cell(self, code, lowered);
    return cell;
}

/* The width of a tab or a backspace, unmagnified (§6.10.1). */
static inline int font_nominal_width(const struct gu7000 *self)
{
    return 6 + (self->set.font.width_mode & WIDTH_SPACE_LEFT);
}

/* What the code stands for in Unicode; 0 if the user has drawn it. */
uint32_t font_character(const struct gu7000 *self, uint8_t code);

void font_get_tables(const struct gu7000 *self, struct code_tables *tables);

/* Commands. */
void select_national_set(struct gu7000 *self, const int *values);
void select_code_page(struct gu7000 *self, const int *values);
void select_width_mode(struct gu7000 *self, const int *values);
void select_user_set(struct gu7000 *self, const int *values);
void delete_user_glyph(struct gu7000 *self, const int *values);
void begin_download(struct gu7000 *self, const int *values);
void take_download(struct gu7000 *self, uint8_t byte);

#endif
