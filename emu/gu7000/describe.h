/* The firmware's state, in the public header's terms. */
#ifndef EMU_GU7000_DESCRIBE_H
#define EMU_GU7000_DESCRIBE_H

#include "emu/board/board.h"

void gu7000_get_status(const struct board *board, vfd_status *status);
void gu7000_get_typesetting(const struct board *board, vfd_typesetting *typesetting);
size_t gu7000_get_fields(const struct board *board, vfd_field *fields, size_t capacity);
size_t gu7000_get_windows(const struct board *board, vfd_window *windows, size_t capacity);

#endif
