/* What the glass shows, as a function of the state and the time. */
#include "emu/gu7000/internal.h"

#define SELF_TEST_TIME (4 * VFD_SECOND)

/* Blink and the savers: each byte of memory is ANDed with `keep`, then XORed with `flip`. */
struct pixel_mask {
    uint8_t keep, flip;
};

static const struct pixel_mask plain = {0xFF, 0x00}, reversed = {0xFF, 0xFF};
static const struct pixel_mask all_off = {0x00, 0x00}, all_on = {0x00, 0xFF};

/* Each repetition shifts and then waits, so the first shift comes at the start. */
static int shifts_left(const struct gu7000 *self)
{
    const struct scroll *scroll = &self->settings.scroll;
    if (!scroll->period)
        return 0;
    vfd_time done = (self->base.now - scroll->start) / scroll->period + 1;
    return scroll->repeats - (int)time_min(done, (vfd_time)scroll->repeats);
}

int vfd_gu7000_glass_origin(const struct gu7000 *self)
{
    int size = memory_size(self);
    int lag = (int)((int64_t)shifts_left(self) * self->settings.scroll.bytes % size);
    return (self->settings.view + size - lag) % size;
}

int vfd_gu7000_memory_origin(const struct gu7000 *self)
{
    return dialect_of(self)->scroll_moves_memory ? vfd_gu7000_glass_origin(self) : 0;
}

static bool is_blinking(const struct gu7000 *self)
{
    return self->settings.blink.pattern != BLINK_NORMAL &&
           self->base.now < self->settings.blink.until;
}

static struct pixel_mask blink_mask(const struct gu7000 *self)
{
    const struct blink *blink = &self->settings.blink;
    if (!is_blinking(self) || (self->base.now - blink->start) % blink->period < blink->normal_time)
        return plain;
    return blink->pattern == BLINK_BLANK ? all_off : reversed;
}

static struct pixel_mask current_mask(const struct gu7000 *self)
{
    const struct gu7000_settings *set = &self->settings;
    struct pixel_mask mask = blink_mask(self);
    if (!set->power || set->saver == SAVER_ALL_OFF || self->base.now < set->saver_start)
        return all_off;
    if (set->saver == SAVER_ALL_ON || set->saver == SAVER_SELF_TEST)
        return all_on;
    if (set->saver == SAVER_NONE)
        return mask;
    if ((self->base.now - set->saver_start) / times_of(self)->saver_phase % 2)
        return (struct pixel_mask){mask.keep, (uint8_t)~mask.flip};
    return dialect_of(self)->saver_shows_all_on ? all_on : mask;
}

static bool shows_name(const struct gu7000 *self)
{
    return self->settings.saver == SAVER_SELF_TEST &&
           self->base.now >= self->settings.saver_start &&
           self->base.now - self->settings.saver_start < SELF_TEST_TIME;
}

/* The cursor's byte of the ring, counted from `origin`; -1 while it is not shown. */
static int cursor_byte(const struct gu7000 *self, int origin)
{
    const struct window *window = &self->settings.windows[self->settings.selected];
    if (!window->cursor_shown || self->base.now / CURSOR_PHASE % 2)
        return -1;
    int column = window->left + min(window->x, window->width - 1);
    int byte = column * self->rows + window->top + window->y;
    return (byte + vfd_gu7000_memory_origin(self) + memory_size(self) - origin) % memory_size(self);
}

static void unpack(const struct gu7000 *self, int origin, int width, int cursor,
                   struct pixel_mask mask, uint8_t *dots)
{
    uint8_t line[MAX_COLUMNS];
    for (int row = 0; row < self->rows; row++) {
        vfd_gu7000_ring_read(self, self->memory, origin, row, line, width);
        if (cursor >= 0 && cursor % self->rows == row && cursor / self->rows < width)
            line[cursor / self->rows] ^= 0xFF;
        for (int bit = 7; bit >= 0; bit--, dots += width)
            for (int x = 0; x < width; x++)
                dots[x] = ((line[x] & mask.keep) ^ mask.flip) >> bit & 1;
    }
}

void vfd_gu7000_read_glass(const struct firmware_base *base, uint8_t *dots)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    const struct config *config = config_of(&self->base);
    int origin = vfd_gu7000_glass_origin(self);
    if (shows_name(self))
        vfd_glyphs_draw_name(config->glyphs, &config->info, dots);
    else
        unpack(self, origin, glass_width(self), cursor_byte(self, origin), current_mask(self),
               dots);
}

void vfd_gu7000_read_memory(const struct firmware_base *base, uint8_t *dots)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    unpack(self, vfd_gu7000_memory_origin(self), self->columns, -1, plain, dots);
}

static vfd_time next_blink(const struct gu7000 *self)
{
    const struct blink *blink = &self->settings.blink;
    if (!is_blinking(self))
        return VFD_NEVER;
    vfd_time end = next_period_boundary(blink->start, blink->period, self->base.now);
    vfd_time middle = end - blink->period + blink->normal_time;
    return middle > self->base.now ? middle : end;
}

static vfd_time next_saver(const struct gu7000 *self)
{
    vfd_time start = self->settings.saver_start;
    if (self->settings.saver == SAVER_ALTERNATE)
        return next_period_boundary(start, times_of(self)->saver_phase, self->base.now);
    return shows_name(self) ? start + SELF_TEST_TIME : VFD_NEVER;
}

vfd_time vfd_gu7000_next_change(const struct firmware_base *base)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    const struct gu7000_settings *set = &self->settings;
    vfd_time now = self->base.now, next = VFD_NEVER;
    if (shifts_left(self) && set->scroll.bytes)
        next = next_period_boundary(set->scroll.start, set->scroll.period, now);
    if (!set->power)
        return next;
    next = time_min(next, next_saver(self));
    if (set->saver != SAVER_NONE && set->saver != SAVER_ALTERNATE)
        return next;
    if (set->windows[set->selected].cursor_shown)
        next = time_min(next, next_period_boundary(0, CURSOR_PHASE, now));
    return time_min(next, next_blink(self));
}
