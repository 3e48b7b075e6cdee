/* What the host reads: on the bus, or with FEh and FFh on a serial link (§6.1.3, §6.1.4, §6.4). */
#ifndef EMU_GU7806_READS_H
#define EMU_GU7806_READS_H

#include "emu/gu7806/gu7806.h"

uint8_t peek(const struct board *board, bool rs);
void note_status_read(struct board *board, uint64_t offset);

/* Instructions. */
void read_data(struct gu7806 *self);
void read_address(struct gu7806 *self);

#endif
