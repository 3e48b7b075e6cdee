/* The hint for text and clears that land off the glass. It is held back, because drawing out of
 * sight and then scrolling is how pages are flipped. */
#include "emu/gu7000/internal.h"

static int view_column(const struct gu7000 *self)
{
    return self->set.view ? self->set.view / self->rows : 0;
}

/* How far a memory column is from the glass's left edge, going right round the ring. */
static int distance(const struct gu7000 *self, int column)
{
    int ahead = column - view_column(self);
    return ahead < 0 ? ahead + self->columns : ahead;
}

bool unseen_is_possible(const struct gu7000 *self)
{
    const struct window *window = &self->set.windows[self->set.selected];
    return !self->unseen.what && distance(self, window->left) + window->width > glass_width(self);
}

void unseen_note(struct gu7000 *self, const char *what, int x, int width)
{
    int column = current_window(self)->left + x, start = distance(self, column);
    if (!self->unseen.what && start >= glass_width(self) && start + width <= self->columns)
        self->unseen = (struct unseen){what,
                                       self->parser.start,
                                       column,
                                       view_column(self),
                                       self->set.selected,
                                       self->set.all_screen};
}

static const char *cause_and_cure(const struct unseen *unseen)
{
    if (unseen->view)
        return "a scroll action has moved the view, and a clear leaves it there; scroll it back, "
               "or initialise with 1B 40";
    if (unseen->window)
        return "its window reaches into the hidden area; define it further left, or scroll that "
               "area into view";
    if (unseen->all_screen)
        return "in all-screen mode a row runs on into the hidden area; leave that mode with "
               "1F 28 77 10 00, or scroll that area into view";
    return "the cursor was in the hidden area, and text, home and clear stay there; move it back "
           "with 1F 24 00 00 00 00, or scroll that area into view";
}

void unseen_hint(struct gu7000 *self)
{
    static const char key[] = "off-glass";
    const struct unseen *unseen = &self->unseen;
    if (!unseen->what)
        return;
    struct phrase message = {0};
    say(&message, "the %s at memory column %d is off the glass, which shows columns %d to %d: %s",
        unseen->what, unseen->column, unseen->view,
        (unseen->view + glass_width(self) - 1) % self->columns, cause_and_cure(unseen));
    board_hint(&self->board, key, unseen->offset, key, message.text);
    unseen_forget(self);
}
