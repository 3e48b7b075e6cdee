/* Sorts the host's bytes into instructions, their operands and data. */
#ifndef EMU_GU7806_DECODER_H
#define EMU_GU7806_DECODER_H

#include "emu/gu7806/gu7806.h"

/* §5.3.4. While an instruction awaits bytes, 0Fh is one of them. */
enum framing decoder_framing(const struct board *board, uint8_t byte);

void decoder_take(struct gu7806 *self, struct input input);

/* Ends a run of bytes that might be UTF-8, at the byte that follows it. */
void decoder_end_word(struct gu7806 *self, uint8_t next);

#endif
