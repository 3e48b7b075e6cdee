/* The base window with its two areas, the user windows, and their cursors (§6.9). */
#ifndef EMU_GU7000_WINDOWS_H
#define EMU_GU7000_WINDOWS_H

#include "emu/gu7000/gu7000.h"

/* Makes window 0 the area that holds this memory column, and puts its cursor there. */
void place_base_window(struct gu7000 *self, int column);

/* Commands. */
void set_cursor(struct gu7000 *self, const int *values);
void home(struct gu7000 *self, const int *values);
void clear(struct gu7000 *self, const int *values);
void select_mode(struct gu7000 *self, const int *values);
void show_cursor(struct gu7000 *self, const int *values);
void select_window(struct gu7000 *self, const int *values);
void select_window_by_code(struct gu7000 *self, const int *values);
void define_window(struct gu7000 *self, const int *values);
void select_screen_mode(struct gu7000 *self, const int *values);

#endif
