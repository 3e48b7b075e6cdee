/* Characters, and the cursor's moves in MD1, MD2 and MD3. */
#ifndef EMU_GU7000_TEXT_H
#define EMU_GU7000_TEXT_H

#include "emu/gu7000/gu7000.h"

void text_write(struct gu7000 *self, uint8_t code);

/* Takes the next step of a slide in MD3. Returns its time, or 0 if there is none. */
vfd_time text_slide(struct gu7000 *self);

/* Writes unmagnified ASCII for as long as nothing has to scroll, and returns how much. */
bool text_can_run(const struct gu7000 *self, uint8_t first);
size_t text_run(struct gu7000 *self, const uint8_t *codes, size_t count);

/* Commands. */
void backspace(struct gu7000 *self, const int *values);
void tab(struct gu7000 *self, const int *values);
void line_feed(struct gu7000 *self, const int *values);
void carriage_return(struct gu7000 *self, const int *values);

#endif
