/* The hints for LCD text that lands where no cell shows it. */
#ifndef EMU_GU7806_HIDDEN_H
#define EMU_GU7806_HIDDEN_H

#include "emu/gu7806/gu7806.h"

/* A character has been written at the counter's address, which is not on the glass. */
void hidden_note(struct gu7806 *self);

void hidden_hint(struct gu7806 *self);

#endif
