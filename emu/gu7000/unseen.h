/* The hint for text and clears that land off the glass. It is held back, because drawing out of
 * sight and then scrolling is how pages are flipped. */
#ifndef EMU_GU7000_UNSEEN_H
#define EMU_GU7000_UNSEEN_H

#include "emu/gu7000/gu7000.h"

/* Whether there could be anything to note in the current window. */
bool unseen_is_possible(const struct gu7000 *self);

/* `what` was drawn on these columns of the current window. */
void unseen_note(struct gu7000 *self, const char *what, int x, int width);

/* Something has moved, and may have come into sight. */
static inline void unseen_forget(struct gu7000 *self)
{
    self->unseen.what = NULL;
}

void unseen_hint(struct gu7000 *self);

#endif
