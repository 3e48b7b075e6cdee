/* The text cells of LCD mode: which address each shows, and their dots. */
#include <string.h>

#include "emu/gu7806/internal.h"

enum { USER_WIDTH = 5 };

int vfd_gu7806_dd_index(int address)
{
    return address / SECOND_LINE * LINE_LENGTH + address % SECOND_LINE;
}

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

bool vfd_gu7806_find_cell(const struct lcd *lcd, int address, int *line, int *column)
{
    int along = (address % SECOND_LINE + LINE_LENGTH - lcd->shift) % LINE_LENGTH;
    *line = address / SECOND_LINE + along / (LINE_LENGTH / 2) * 2;
    *column = along % (LINE_LENGTH / 2);
    return *line < lcd->lines && *column < CELLS_ACROSS;
}

void vfd_gu7806_draw_cell(struct gu7806 *self, int line, int column)
{
    uint8_t code = self->lcd.dd_ram[index_shown(&self->lcd, line, column)];
    const uint16_t *columns = vfd_gu7806_glyph(self, code)->columns;
    const uint8_t *user_rows = &self->lcd.cg_ram[code % 8 * CELL_SIZE];
    for (int y = 0; y < CELL_SIZE; y++) {
        uint8_t *dots = &self->dots[vfd_gu7806_line_top(&self->lcd, line) + y][column * CELL_SIZE];
        int user_row = user_rows[y] % (1 << USER_WIDTH) << (15 - USER_WIDTH);
        for (int x = 0; x < CELL_SIZE; x++)
            dots[x] = code < FIRST_CHARACTER ? has_dot(user_row, x) : has_dot(columns[x], y);
    }
}

void vfd_gu7806_draw_cells_of_glyph(struct gu7806 *self, int glyph)
{
    for (int line = 0; line < self->lcd.lines; line++) {
        for (int column = 0; column < CELLS_ACROSS; column++) {
            uint8_t code = self->lcd.dd_ram[index_shown(&self->lcd, line, column)];
            if (code < FIRST_CHARACTER && code % 8 == glyph)
                vfd_gu7806_draw_cell(self, line, column);
        }
    }
}

void vfd_gu7806_draw_all_cells(struct gu7806 *self)
{
    memset(self->dots, 0, sizeof self->dots);
    for (int line = 0; line < self->lcd.lines; line++)
        for (int column = 0; column < CELLS_ACROSS; column++)
            vfd_gu7806_draw_cell(self, line, column);
}
