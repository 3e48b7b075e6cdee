/* Initialise, the settings that all windows share, and the display actions. */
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

/* As Noritake's library sends it: blue first, and four bits of each. */
void vfd_gu7000_select_backlight(struct gu7000 *self, const int *values)
{
    for (int i = 0; i < 3; i++)
        self->settings.backlight[i] = (uint8_t)((values[2 - i] >> 4) * 0x11);
}

/* ---- The display actions, US ( a. They only record times; glass.c works out the picture ---- */

static vfd_time units(const struct gu7000 *self, int count)
{
    return (vfd_time)count * times_of(self)->action_unit;
}

static void halt_for(struct gu7000 *self, vfd_time duration)
{
    self->duration = time_max(self->duration, duration);
    self->halted_until = self->base.now + duration;
}

/* §6.10.22. */
void vfd_gu7000_start_wait(struct gu7000 *self, const int *values)
{
    halt_for(self, (vfd_time)values[0] * times_of(self)->wait_unit);
}

/* §6.10.23. */
void vfd_gu7000_start_scroll(struct gu7000 *self, const int *values)
{
    struct scroll *scroll = &self->settings.scroll;
    *scroll = (struct scroll){self->base.now, units(self, values[2]), values[0], values[1]};
    int shift = (int)((int64_t)scroll->bytes * scroll->repeats % memory_size(self));
    if (dialect_of(self)->scroll_moves_memory)
        vfd_gu7000_ring_rotate(self, shift);
    else
        self->settings.view = (self->settings.view + shift) % memory_size(self);
    if (scroll->bytes)
        offscreen_forget(self);
    halt_for(self, scroll->period * (vfd_time)scroll->repeats);
}

/* §6.10.24. */
void vfd_gu7000_start_blink(struct gu7000 *self, const int *values)
{
    vfd_time now = self->base.now, period = units(self, values[1] + values[2]);
    vfd_time length = period * (vfd_time)values[3];
    self->settings.blink =
        (struct blink){(enum blink_pattern)values[0], now, units(self, values[1]), period,
                       values[3] ? now + length : VFD_NEVER};
    halt_for(self, length);
}

/* §6.10.25. */
void vfd_gu7000_start_saver(struct gu7000 *self, const int *values)
{
    if (values[0] < SAVER_ALL_OFF) {
        self->settings.power = values[0];
        return;
    }
    self->settings.saver = (enum saver)values[0];
    self->settings.saver_start = self->base.now;
}
