/* The base window with its two areas, the user windows, and their cursors (§6.9). */
#include "emu/gu7000/internal.h"

/* §6.10.31. */
void vfd_gu7000_place_base_window(struct gu7000 *self, int column)
{
    struct window *base = &self->settings.windows[0];
    int visible = self->settings.all_screen ? self->columns : glass_width(self);
    bool hidden = column >= visible && self->columns > visible;
    base->defined = true;
    base->left = hidden ? visible : 0;
    base->width = hidden ? self->columns - visible : visible;
    base->rows = self->rows;
    base->x = column - base->left;
}

void vfd_gu7000_set_cursor(struct gu7000 *self, const int *values)
{
    vfd_gu7000_note_cursor_move(self, values[0], values[1]);
    if (self->settings.selected == 0)
        vfd_gu7000_place_base_window(self, values[0]);
    else
        current_window(self)->x = values[0];
    current_window(self)->y = values[1];
}

void vfd_gu7000_home(struct gu7000 *self, const int *values)
{
    (void)values;
    current_window(self)->x = current_window(self)->y = 0;
}

void vfd_gu7000_clear(struct gu7000 *self, const int *values)
{
    const struct gu7000_times *times = times_of(self);
    int touched = vfd_gu7000_memory_move_up(self, current_window(self)->rows);
    vfd_gu7000_home(self, values);
    current_window(self)->has_text = current_window(self)->has_image = false;
    vfd_gu7000_offscreen_note(self, "clear", 0, current_window(self)->width);
    if (self->settings.selected)
        self->duration = time_for(times->clear_user, touched > 1 ? touched : 0);
    else
        self->duration = self->settings.all_screen ? times->clear_all : times->clear_base;
}

void vfd_gu7000_select_mode(struct gu7000 *self, const int *values)
{
    (void)values;
    current_window(self)->mode = (enum mode)(self->parser.code[1] - 1);
}

void vfd_gu7000_show_cursor(struct gu7000 *self, const int *values)
{
    for (int i = 0; i < WINDOW_COUNT; i++)
        if (i == self->settings.selected || !dialect_of(self)->cursor_per_window)
            self->settings.windows[i].cursor_shown = values[0];
}

void vfd_gu7000_select_window(struct gu7000 *self, const int *values)
{
    if (self->settings.windows[values[0]].defined) {
        self->settings.selected = values[0];
        return;
    }
    static const char key[] = "undefined-window";
    uint64_t facts = with_fact(with_fact(0, values[0]), self->settings.selected);
    vfd_diag_report(&self->base, COMMAND_ERROR(self, key, .key = key, .facts = facts),
                    "window %d is not defined, so window %d stays selected; define it first "
                    "with 1F 28 77 02, and again after each initialise",
                    values[0], self->settings.selected);
}

void vfd_gu7000_select_window_by_code(struct gu7000 *self, const int *values)
{
    (void)values;
    vfd_gu7000_select_window(self, &(int){self->parser.code[0] - 0x10});
}

/* §6.10.30. A deleted window keeps its mode. */
void vfd_gu7000_define_window(struct gu7000 *self, const int *values)
{
    struct window *window = &self->settings.windows[values[0]];
    window->defined = values[1];
    if (!window->defined) {
        if (self->settings.selected == values[0])
            self->settings.selected = 0;
        return;
    }
    window->left = values[2];
    window->top = values[3];
    window->width = values[4];
    window->rows = values[5];
    window->x = window->y = 0;
    window->has_text = window->has_image = false;
}

void vfd_gu7000_select_screen_mode(struct gu7000 *self, const int *values)
{
    if (self->settings.all_screen == values[0])
        return;
    self->settings.all_screen = values[0];
    vfd_gu7000_place_base_window(self,
                                 self->settings.windows[0].left + self->settings.windows[0].x);
}
