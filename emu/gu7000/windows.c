/* The base window with its two areas, the user windows, and their cursors (§6.9). */
#include "emu/gu7000/internal.h"

/* §6.10.31. */
void place_base_window(struct gu7000 *self, int column)
{
    struct window *base = &self->set.windows[0];
    int visible = self->set.all_screen ? self->columns : glass_width(self);
    bool hidden = column >= visible && self->columns > visible;
    base->defined = true;
    base->left = hidden ? visible : 0;
    base->width = hidden ? self->columns - visible : visible;
    base->rows = self->rows;
    base->x = column - base->left;
}

void set_cursor(struct gu7000 *self, const int *values)
{
    if (self->set.selected == 0)
        place_base_window(self, values[0]);
    else
        current_window(self)->x = values[0];
    current_window(self)->y = values[1];
}

void home(struct gu7000 *self, const int *values)
{
    (void)values;
    current_window(self)->x = current_window(self)->y = 0;
}

void clear(struct gu7000 *self, const int *values)
{
    const struct gu7000_times *times = times_of(self);
    int touched = memory_clear(self);
    home(self, values);
    unseen_note(self, "clear", 0, current_window(self)->width);
    if (self->set.selected)
        self->duration = time_for(times->clear_user, touched > 1 ? touched : 0);
    else
        self->duration = self->set.all_screen ? times->clear_all : times->clear_base;
}

void select_mode(struct gu7000 *self, const int *values)
{
    (void)values;
    current_window(self)->mode = (enum mode)(self->parser.code[1] - 1);
}

void show_cursor(struct gu7000 *self, const int *values)
{
    for (int i = 0; i < WINDOW_COUNT; i++)
        if (i == self->set.selected || !dialect_of(self)->cursor_per_window)
            self->set.windows[i].cursor_shown = values[0];
}

void select_window(struct gu7000 *self, const int *values)
{
    if (self->set.windows[values[0]].defined) {
        self->set.selected = values[0];
        return;
    }
    struct phrase message = {0};
    say(&message,
        "window %d is not defined, so window %d stays selected; define it first with "
        "1F 28 77 02, and again after each initialise",
        values[0], self->set.selected);
    complain(self, "undefined-window", message.text);
}

void select_window_by_code(struct gu7000 *self, const int *values)
{
    (void)values;
    select_window(self, &(int){self->parser.code[0] - 0x10});
}

/* §6.10.30. The mode outlives the window. */
void define_window(struct gu7000 *self, const int *values)
{
    struct window *window = &self->set.windows[values[0]];
    window->defined = values[1];
    if (!window->defined) {
        if (self->set.selected == values[0])
            self->set.selected = 0;
        return;
    }
    window->left = values[2];
    window->top = values[3];
    window->width = values[4];
    window->rows = values[5];
    window->x = window->y = 0;
}

void select_screen_mode(struct gu7000 *self, const int *values)
{
    if (self->set.all_screen == values[0])
        return;
    self->set.all_screen = values[0];
    place_base_window(self, self->set.windows[0].left + self->set.windows[0].x);
}
