/* Characters, and the cursor's moves in MD1, MD2 and MD3. */
#include <limits.h>
#include <string.h>

#include "emu/gu7000/internal.h"

static bool has_room_below(const struct window *window, int rows)
{
    return window->y + 2 * rows <= window->rows;
}

/* This and the other int functions here return how many bytes of memory they have moved. */
static int scroll_up(struct gu7000 *self)
{
    if (current_window(self)->has_image)
        vfd_gu7000_hint_if_image_scrolls(self);
    return vfd_gu7000_memory_move_up(self, self->settings.magnify_y);
}

static int next_row(struct gu7000 *self)
{
    struct window *window = current_window(self);
    self->plain_row.known = false;
    if (has_room_below(window, self->settings.magnify_y))
        window->y += self->settings.magnify_y;
    else if (window->mode == MD1_OVERWRITE)
        window->y = 0;
    else
        return scroll_up(self);
    return 0;
}

NOT_INLINED static int new_line(struct gu7000 *self)
{
    current_window(self)->x = 0;
    return next_row(self);
}

/* The last x at which the cursor may rest in MD1 and MD2. */
static int last_cursor_x(const struct gu7000 *self, const struct window *window)
{
    return window->width - dialect_of(self)->wraps_at_once;
}

static bool is_row_lowered(const struct gu7000 *self, const struct window *window)
{
    return dialect_of(self)->lowers_second_row && window->top + window->y == 1;
}

/* The dots that fall in one row of a column, once each is `scale` dots tall. */
static uint8_t stretch(uint8_t column, int scale, int row)
{
    int dots = 0;
    for (int y = row * 8; y < row * 8 + 8; y++)
        dots = dots << 1 | (column >> (7 - y / scale) & 1);
    return (uint8_t)dots;
}

NOT_INLINED static void scale_glyph(const struct cell *cell, int across, int down,
                                    struct scaled_glyph *glyph)
{
    glyph->width = cell->width * across;
    glyph->rows = down;
    for (int row = 0; row < down; row++)
        for (int x = 0; x < cell->width; x++)
            memset(&glyph->columns[row][x * across], stretch(cell->columns[x], down, row),
                   (size_t)across);
}

static const struct scaled_glyph *scaled_glyph(struct gu7000 *self, uint8_t code,
                                               const struct cell *cell)
{
    struct cached_glyph *cached = &self->scaled_glyphs[code % COUNT(self->scaled_glyphs)];
    int across = self->settings.magnify_x, down = self->settings.magnify_y;
    if (memcmp(&cached->cell, cell, sizeof *cell) != 0 || cached->across != across ||
        cached->glyph.rows != down) {
        cached->cell = *cell;
        cached->across = across;
        scale_glyph(cell, across, down, &cached->glyph);
    }
    return &cached->glyph;
}

/* Paints the glyph's columns from `first` on, at x on the cursor's row. */
static inline void draw_glyph(struct gu7000 *self, const struct scaled_glyph *glyph, int first,
                              int x)
{
    const struct window *window = current_window(self);
    for (int row = 0; row < glyph->rows; row++)
        memory_paint(self, window,
                     (struct strip){x, (window->y + row) * 8, glyph->columns[row] + first,
                                    glyph->width - first, 0xFF});
}

static bool is_magnified(const struct gu7000 *self)
{
    return self->settings.magnify_x > 1 || self->settings.magnify_y > 1;
}

static int draw(struct gu7000 *self, uint8_t code)
{
    struct window *window = current_window(self);
    const struct cell *cell = font_cell(self, code, is_row_lowered(self, window));
    int x = window->x, width = cell->width * self->settings.magnify_x;
    window->x += width;
    if (code != ' ')
        vfd_gu7000_offscreen_note(self, "text", max(x, 0), width);
    if (!is_magnified(self)) {
        memory_paint(self, window, (struct strip){x, window->y * 8, cell->columns, width, 0xFF});
        return 0;
    }
    const struct scaled_glyph *glyph = scaled_glyph(self, code, cell);
    draw_glyph(self, glyph, 0, x);
    return glyph->width * glyph->rows;
}

/* §6.10.37, MD1 and MD2. */
static int write_wrapping(struct gu7000 *self, uint8_t code, int width)
{
    const struct window *window = current_window(self);
    bool fits = window->x + width <= window->width;
    if (!fits && dialect_of(self)->wrap_draws_space)
        draw(self, ' ');
    if (width > window->width) {
        vfd_gu7000_hint_too_wide(self, width);
        return new_line(self);
    }
    int touched = fits ? 0 : new_line(self);
    touched += draw(self, code);
    return touched + (window->x > last_cursor_x(self, window) ? new_line(self) : 0);
}

/* MD3: makes room for `width` columns at the cursor, at once. */
NOT_INLINED static int make_room(struct gu7000 *self, int width)
{
    struct window *window = current_window(self);
    int missing = window->x + width - window->width;
    if (missing <= 0)
        return 0;
    offscreen_forget(self);
    window->x -= missing;
    return vfd_gu7000_memory_move_left(self, window->y, self->settings.magnify_y, missing);
}

static bool needs_md3_scroll(struct gu7000 *self, int width)
{
    const struct window *window = current_window(self);
    return window->mode == MD3_HORIZONTAL && self->settings.md3_speed &&
           window->x + width > window->width;
}

/* §6.10.35; NAGP1250AA1 §5.1.19. */
static vfd_time md3_step_time(const struct gu7000 *self)
{
    vfd_time unit = times_of(self)->action_unit, speed = (vfd_time)self->settings.md3_speed;
    if (!dialect_of(self)->md3_skips_unit)
        return speed * unit;
    return speed == 1 ? unit / 2 : (speed - 1) * unit;
}

vfd_time vfd_gu7000_md3_step(struct firmware_base *base)
{
    struct gu7000 *self = (struct gu7000 *)base;
    struct md3_scroll *md3 = &self->settings.md3;
    const struct window *window = current_window(self);
    vfd_gu7000_memory_move_left(self, window->y, self->settings.magnify_y, 1);
    if (md3->draws)
        draw_glyph(self, &md3->glyph, md3->glyph.width - base->steps_left, window->width - 1);
    base->steps_left--;
    self->halted_until = base->now + md3_step_time(self);
    return md3_step_time(self);
}

NOT_INLINED static void begin_md3_scroll(struct gu7000 *self, int width, bool draws)
{
    struct window *window = current_window(self);
    self->base.steps_left = window->x + width - window->width;
    self->settings.md3.draws = draws;
    window->x = window->width;
    offscreen_forget(self);
    self->duration = vfd_gu7000_md3_step(&self->base);
}

FLATTEN void vfd_gu7000_write_any_character(struct gu7000 *self, uint8_t code)
{
    const struct window *window = current_window(self);
    const struct cell *cell = font_cell(self, code, is_row_lowered(self, window));
    int width = cell->width * self->settings.magnify_x;
    if (needs_md3_scroll(self, width)) {
        self->settings.md3.glyph = *scaled_glyph(self, code, cell);
        draw_glyph(self, &self->settings.md3.glyph, 0, window->x);
        begin_md3_scroll(self, width, true);
        return;
    }
    int touched;
    if (window->mode == MD3_HORIZONTAL) {
        touched = make_room(self, width);
        touched += draw(self, code);
    } else {
        touched = write_wrapping(self, code, width);
    }
    self->duration = time_for(times_of(self)->character, touched);
}

void vfd_gu7000_find_plain_row(struct gu7000 *self)
{
    const struct window *window = current_window(self);
    bool is_plain = !is_magnified(self) && !blends(self);
    int on_glass = glass_width(self) - distance_from_view(self, window->left);
    self->plain_row = (struct plain_row){
        .known = true,
        .lowered = is_row_lowered(self, window),
        .origin = (int)(window_row(self, window, window->y) - self->memory),
        .end = is_plain ? min(window->width, on_glass) : INT_MIN,
    };
}

/* §6.10.1. */
void vfd_gu7000_backspace(struct gu7000 *self, const int *values)
{
    (void)values;
    struct window *window = current_window(self);
    int width = font_nominal_width(self) * self->settings.magnify_x;
    if (window->x >= width) {
        window->x -= width;
    } else if (window->mode != MD3_HORIZONTAL && window->y >= self->settings.magnify_y) {
        window->y -= self->settings.magnify_y;
        window->x = max(window->width - width, 0);
    }
}

/* §6.10.2; GU256X64D §7.1.3. */
void vfd_gu7000_tab(struct gu7000 *self, const int *values)
{
    (void)values;
    struct window *window = current_window(self);
    int width = font_nominal_width(self) * self->settings.magnify_x;
    bool horizontal = window->mode == MD3_HORIZONTAL;
    if (window->x + width <= (horizontal ? window->width : last_cursor_x(self, window))) {
        window->x += width;
        self->duration = times_of(self)->tab.least;
    } else if (!horizontal) {
        self->duration = time_for(times_of(self)->tab, new_line(self));
    } else {
        if (needs_md3_scroll(self, width))
            begin_md3_scroll(self, width, false);
        else
            self->duration = time_for(times_of(self)->tab, make_room(self, width));
        window->x = max(window->width - (dialect_of(self)->tab_stops_at_gap ? width : 0), 0);
    }
}

/* §6.10.3; NAGP1250AA1 §5.1.4. */
void vfd_gu7000_line_feed(struct gu7000 *self, const int *values)
{
    (void)values;
    struct window *window = current_window(self);
    if (window->mode == MD1_OVERWRITE && dialect_of(self)->line_feed_goes_home &&
        !has_room_below(window, self->settings.magnify_y))
        window->x = 0;
    int touched = window->mode == MD3_HORIZONTAL ? 0 : next_row(self);
    self->duration = time_for(times_of(self)->line_feed, touched);
}

void vfd_gu7000_carriage_return(struct gu7000 *self, const int *values)
{
    (void)values;
    current_window(self)->x = 0;
}
