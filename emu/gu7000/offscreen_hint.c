/* The hint for text and clears that land off the glass. It is held back, because hosts flip
 * pages by drawing off the glass and then scrolling. */
#include "emu/gu7000/internal.h"

void vfd_gu7000_offscreen_note(struct gu7000 *self, const char *what, int x, int width)
{
    int column = current_window(self)->left + x, start = distance_from_view(self, column);
    if (!self->offscreen.what && start >= glass_width(self) && start + width <= self->columns)
        self->offscreen = (struct offscreen_text){what,
                                                  self->parser.start,
                                                  column,
                                                  view_column(self),
                                                  self->settings.selected,
                                                  self->settings.all_screen};
}

static const char *cause_and_remedy(const struct offscreen_text *offscreen)
{
    if (offscreen->view)
        return "a scroll action has moved the view, and a clear leaves it there; scroll it back, "
               "or initialise with 1B 40";
    if (offscreen->window)
        return "its window reaches into the hidden area; define it further left, or scroll that "
               "area into view";
    if (offscreen->all_screen)
        return "in all-screen mode a row runs on into the hidden area; leave that mode with 1F 28 "
               "77 10 00, or scroll that area into view";
    return "the cursor was in the hidden area, and text, home and clear stay there; move it back "
           "with 1F 24 00 00 00 00, or scroll that area into view";
}

void vfd_gu7000_offscreen_hint(struct gu7000 *self)
{
    static const char key[] = "off-glass";
    const struct offscreen_text *offscreen = &self->offscreen;
    if (!offscreen->what)
        return;
    vfd_diag_hint(&self->base, key, offscreen->offset, key,
                  "the %s at memory column %d is off the glass, which shows columns %d to %d: %s",
                  offscreen->what, offscreen->column, offscreen->view,
                  (offscreen->view + glass_width(self) - 1) % self->columns,
                  cause_and_remedy(offscreen));
    offscreen_forget(self);
}
