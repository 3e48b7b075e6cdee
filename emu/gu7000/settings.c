/* Initialise, and the settings that are shared by all windows. */
#include <string.h>

#include "emu/gu7000/internal.h"

/* §6.10.15. */
void vfd_gu7000_restore_defaults(struct gu7000 *self)
{
    memset(self->memory, 0, (size_t)memory_size(self));
    memset(&self->settings, 0, sizeof self->settings);
    self->settings.magnify_x = self->settings.magnify_y = 1;
    self->settings.font.width_mode = WIDTH_MODE_SPACE_LEFT;
    self->settings.brightness = FULL_BRIGHTNESS_LEVEL;
    self->settings.power = true;
    vfd_gu7000_place_base_window(self, 0);
}

void vfd_gu7000_initialise(struct gu7000 *self, const int *values)
{
    (void)values;
    const struct gu7000_times *times = times_of(self);
    self->duration = self->settings.power ? times->initialise : times->initialise_unpowered;
    vfd_gu7000_restore_defaults(self);
}

/* §6.10.28: a good value applies even if the other is bad. */
void vfd_gu7000_magnify(struct gu7000 *self, const int *values)
{
    if (!(self->parser.bad & 1))
        self->settings.magnify_x = values[0];
    if (!(self->parser.bad & 2))
        self->settings.magnify_y = values[1];
}

void vfd_gu7000_select_reverse(struct gu7000 *self, const int *values)
{
    self->settings.reverse = values[0];
}

void vfd_gu7000_select_logic(struct gu7000 *self, const int *values)
{
    self->settings.logic = (enum logic)values[0];
}

void vfd_gu7000_select_md3_speed(struct gu7000 *self, const int *values)
{
    self->settings.md3_speed = values[0];
}

void vfd_gu7000_select_brightness(struct gu7000 *self, const int *values)
{
    self->settings.brightness = values[0];
}
