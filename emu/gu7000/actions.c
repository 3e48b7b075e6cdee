/* The display actions, US ( a. They only set times; glass.c shows what those imply. */
#include "emu/gu7000/internal.h"

static vfd_time units(const struct gu7000 *self, int count)
{
    return (vfd_time)count * times_of(self)->action_unit;
}

static void halt_for(struct gu7000 *self, vfd_time duration)
{
    self->duration = time_max(self->duration, duration);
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
