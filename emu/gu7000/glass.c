/* What the glass shows, as a function of the state and the time. */
#include "emu/gu7000/internal.h"

#define CURSOR_PHASE (VFD_SECOND / 2)
#define SELF_TEST_TIME (4 * VFD_SECOND)

/* What lies between memory and the tube: each byte is masked, then flipped. */
struct veil {
    uint8_t keep, flip;
};

static const struct veil plain = {0xFF, 0x00}, reversed = {0xFF, 0xFF};
static const struct veil all_off = {0x00, 0x00}, all_on = {0x00, 0xFF};

/* Each repetition shifts and then waits, so the first shift comes at the start. */
static int shifts_to_come(const struct gu7000 *self)
{
    const struct scroll *scroll = &self->set.scroll;
    if (!scroll->period)
        return 0;
    vfd_time done = (self->board.now - scroll->start) / scroll->period + 1;
    return scroll->repeats - (int)time_min(done, (vfd_time)scroll->repeats);
}

int glass_origin(const struct gu7000 *self)
{
    int size = memory_size(self);
    int lag = (int)((int64_t)shifts_to_come(self) * self->set.scroll.bytes % size);
    return (self->set.view + size - lag) % size;
}

int memory_origin(const struct gu7000 *self)
{
    return dialect_of(self)->scroll_moves_memory ? glass_origin(self) : 0;
}

static bool is_blinking(const struct gu7000 *self)
{
    return self->set.blink.pattern != BLINK_NORMAL && self->board.now < self->set.blink.until;
}

static struct veil blink_veil(const struct gu7000 *self)
{
    const struct blink *blink = &self->set.blink;
    if (!is_blinking(self) || (self->board.now - blink->start) % blink->period < blink->normal_time)
        return plain;
    return blink->pattern == BLINK_BLANK ? all_off : reversed;
}

static struct veil current_veil(const struct gu7000 *self)
{
    const struct settings *set = &self->set;
    struct veil veil = blink_veil(self);
    if (!set->power || set->saver == SAVER_ALL_OFF || self->board.now < set->saver_start)
        return all_off;
    if (set->saver == SAVER_ALL_ON || set->saver == SAVER_SELF_TEST)
        return all_on;
    if (set->saver == SAVER_NONE)
        return veil;
    if ((self->board.now - set->saver_start) / times_of(self)->saver_phase % 2)
        return (struct veil){veil.keep, (uint8_t)~veil.flip};
    return dialect_of(self)->saver_shows_all_on ? all_on : veil;
}

static bool shows_name(const struct gu7000 *self)
{
    return self->set.saver == SAVER_SELF_TEST && self->board.now >= self->set.saver_start &&
           self->board.now - self->set.saver_start < SELF_TEST_TIME;
}

/* The cursor's byte of the ring, counted from `origin`; -1 while it is not to be seen. */
static int cursor_byte(const struct gu7000 *self, int origin)
{
    const struct window *window = &self->set.windows[self->set.selected];
    if (!window->cursor_shown || self->board.now / CURSOR_PHASE % 2)
        return -1;
    int column = window->left + min(window->x, window->width - 1);
    int byte = column * self->rows + window->top + window->y;
    return (byte + memory_origin(self) + memory_size(self) - origin) % memory_size(self);
}

static void unpack(const struct gu7000 *self, int origin, int width, int cursor, struct veil veil,
                   uint8_t *dots)
{
    uint8_t line[MAX_COLUMNS];
    for (int row = 0; row < self->rows; row++) {
        ring_read(self, self->memory, origin, row, line, width);
        if (cursor >= 0 && cursor % self->rows == row && cursor / self->rows < width)
            line[cursor / self->rows] ^= 0xFF;
        for (int bit = 7; bit >= 0; bit--, dots += width)
            for (int x = 0; x < width; x++)
                dots[x] = ((line[x] & veil.keep) ^ veil.flip) >> bit & 1;
    }
}

void glass_read(const struct gu7000 *self, uint8_t *dots)
{
    const struct setup *setup = board_setup(&self->board);
    int origin = glass_origin(self);
    if (shows_name(self))
        typeface_show_name(setup->typeface, &setup->info, dots);
    else
        unpack(self, origin, glass_width(self), cursor_byte(self, origin), current_veil(self),
               dots);
}

void glass_read_memory(const struct gu7000 *self, uint8_t *dots)
{
    unpack(self, memory_origin(self), self->columns, -1, plain, dots);
}

static vfd_time next_blink(const struct gu7000 *self)
{
    const struct blink *blink = &self->set.blink;
    if (!is_blinking(self))
        return VFD_NEVER;
    vfd_time end = next_beat(blink->start, blink->period, self->board.now);
    vfd_time middle = end - blink->period + blink->normal_time;
    return middle > self->board.now ? middle : end;
}

static vfd_time next_saver(const struct gu7000 *self)
{
    vfd_time start = self->set.saver_start;
    if (self->set.saver == SAVER_ALTERNATE)
        return next_beat(start, times_of(self)->saver_phase, self->board.now);
    return shows_name(self) ? start + SELF_TEST_TIME : VFD_NEVER;
}

vfd_time glass_next_change(const struct gu7000 *self)
{
    const struct settings *set = &self->set;
    vfd_time now = self->board.now, next = VFD_NEVER;
    if (shifts_to_come(self) && set->scroll.bytes)
        next = next_beat(set->scroll.start, set->scroll.period, now);
    if (!set->power)
        return next;
    next = time_min(next, next_saver(self));
    if (set->saver != SAVER_NONE && set->saver != SAVER_ALTERNATE)
        return next;
    if (set->windows[set->selected].cursor_shown)
        next = time_min(next, next_beat(0, CURSOR_PHASE, now));
    return time_min(next, next_blink(self));
}
