/* The firmware's state and its glass, in the public header's terms. */
#ifndef EMU_GU7806_DESCRIBE_H
#define EMU_GU7806_DESCRIBE_H

#include "emu/board/board.h"

vfd_time gu7806_next_change(const struct board *board);
void gu7806_read_glass(const struct board *board, uint8_t *dots);
void gu7806_read_memory(const struct board *board, uint8_t *dots);
void gu7806_get_status(const struct board *board, vfd_status *status);
void gu7806_get_typesetting(const struct board *board, vfd_typesetting *typesetting);
size_t gu7806_get_fields(const struct board *board, vfd_field *fields, size_t capacity);

#endif
