/* Initialise, and the settings that are shared by all windows. */
#include <string.h>

#include "emu/gu7000/internal.h"

/* §6.10.15. */
void restore_defaults(struct gu7000 *self)
{
    memset(self->memory, 0, (size_t)memory_size(self));
    memset(&self->set, 0, sizeof self->set);
    self->set.magnify_x = self->set.magnify_y = 1;
    self->set.font.width_mode = WIDTH_SPACE_LEFT;
    self->set.brightness = FULL_BRIGHTNESS;
    self->set.power = true;
    place_base_window(self, 0);
}

void initialise(struct gu7000 *self, const int *values)
{
    (void)values;
    const struct gu7000_times *times = times_of(self);
    self->duration = self->set.power ? times->initialise : times->initialise_unpowered;
    restore_defaults(self);
}

/* §6.10.28: a good value applies even if the other is bad. */
void magnify(struct gu7000 *self, const int *values)
{
    if (!(self->parser.bad & 1))
        self->set.magnify_x = values[0];
    if (!(self->parser.bad & 2))
        self->set.magnify_y = values[1];
}

void select_reverse(struct gu7000 *self, const int *values)
{
    self->set.reverse = values[0];
}

void select_logic(struct gu7000 *self, const int *values)
{
    self->set.logic = (enum logic)values[0];
}

void select_slide_speed(struct gu7000 *self, const int *values)
{
    self->set.slide_speed = values[0];
}

void select_brightness(struct gu7000 *self, const int *values)
{
    self->set.brightness = values[0];
}
