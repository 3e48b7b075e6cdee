/* The text cells of LCD mode: which address each shows, and their dots. */
#ifndef EMU_GU7806_CELLS_H
#define EMU_GU7806_CELLS_H

#include "emu/gu7806/gu7806.h"

enum { CELL_SIZE = 8, CELLS_ACROSS = GLASS_WIDTH / CELL_SIZE };

/* The place in dd_ram of an address; -1 for those between and after the two lines. */
int dd_place(int address);

int line_top(const struct lcd *lcd, int line);

/* Finds the cell that shows an address. */
bool find_cell(const struct lcd *lcd, int address, int *line, int *column);

void draw_cell(struct gu7806 *self, int line, int column);
void draw_cells_of_glyph(struct gu7806 *self, int glyph);
void draw_all_cells(struct gu7806 *self);

#endif
