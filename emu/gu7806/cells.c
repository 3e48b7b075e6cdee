/* The text cells of LCD mode: which address each shows, and their dots. */
#include <string.h>

#include "emu/gu7806/internal.h"

enum { USER_WIDTH = 5 };

int vfd_gu7806_line_top(const struct lcd *lcd, int line)
{
    static const int tops[][4] = {[2] = {4, 20}, [3] = {1, 12, 23}, [4] = {0, 8, 16, 24}};
    return tops[lcd->lines][line];
}

/* §6.1.16: lines 3 and 4 are the second halves of lines 1 and 2. */
static int index_shown(const struct lcd *lcd, int line, int column)
{
    return line % 2 * LINE_LENGTH +
           (line / 2 * LINE_LENGTH / 2 + column + lcd->shift) % LINE_LENGTH;
}

NOT_INLINED static void draw_user_glyph(uint8_t *corner, const uint8_t *rows)
{
    for (int y = 0; y < CELL_SIZE; y++) {
        int row = rows[y] % (1 << USER_WIDTH) << (15 - USER_WIDTH);
        for (int x = 0; x < CELL_SIZE; x++)
            corner[y * GLASS_WIDTH + x] = has_dot(row, x);
    }
}

static void draw_glyph(uint8_t *corner, const struct font_glyph *glyph)
{
    uint8_t columns[CELL_SIZE];
    for (int x = 0; x < CELL_SIZE; x++)
        columns[x] = (uint8_t)(glyph->columns[x] >> 8);
    for (int y = 0; y < CELL_SIZE; y++)
        copy_row_of_dots(corner + y * GLASS_WIDTH, columns, y);
}

void vfd_gu7806_draw_cell(struct gu7806 *self, int line, int column, uint8_t code)
{
    uint8_t *corner = (uint8_t *)self->dots + vfd_gu7806_line_top(&self->lcd, line) * GLASS_WIDTH +
                      column * CELL_SIZE;
    if (code < FIRST_CHARACTER)
        draw_user_glyph(corner, &self->lcd.cg_ram[code % 8 * CELL_SIZE]);
    else
        draw_glyph(corner, vfd_gu7806_glyph(self, code));
}

void vfd_gu7806_draw_cells_of_glyph(struct gu7806 *self, int glyph)
{
    for (int line = 0; line < self->lcd.lines; line++) {
        for (int column = 0; column < CELLS_ACROSS; column++) {
            uint8_t code = self->lcd.dd_ram[index_shown(&self->lcd, line, column)];
            if (code < FIRST_CHARACTER && code % 8 == glyph)
                vfd_gu7806_draw_cell(self, line, column, code);
        }
    }
}

void vfd_gu7806_draw_all_cells(struct gu7806 *self)
{
    memset(self->dots, 0, sizeof self->dots);
    for (int line = 0; line < self->lcd.lines; line++)
        for (int column = 0; column < CELLS_ACROSS; column++)
            vfd_gu7806_draw_cell(self, line, column,
                                 self->lcd.dd_ram[index_shown(&self->lcd, line, column)]);
}
