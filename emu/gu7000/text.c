/* Characters, and the cursor's moves in MD1, MD2 and MD3. */
#include <string.h>

#include "emu/gu7000/internal.h"

static bool has_room_below(const struct window *window, int rows)
{
    return window->y + 2 * rows <= window->rows;
}

/* This and the other int functions here return how many bytes of memory they have moved. */
static int next_row(struct gu7000 *self)
{
    struct window *window = current_window(self);
    if (has_room_below(window, self->settings.magnify_y))
        window->y += self->settings.magnify_y;
    else if (window->mode == MD1_OVERWRITE)
        window->y = 0;
    else
        return vfd_gu7000_memory_move_up(self, self->settings.magnify_y);
    return 0;
}

static int new_line(struct gu7000 *self)
{
    current_window(self)->x = 0;
    return next_row(self);
}

/* The last x at which the cursor may rest in MD1 and MD2. */
static int last_cursor_x(struct gu7000 *self)
{
    return current_window(self)->width - dialect_of(self)->wraps_at_once;
}

static bool is_row_lowered(struct gu7000 *self)
{
    const struct window *window = current_window(self);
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

static void scale_glyph(struct gu7000 *self, uint8_t code, struct scaled_glyph *glyph)
{
    const struct cell *cell = font_cell(self, code, is_row_lowered(self));
    int across = self->settings.magnify_x, down = self->settings.magnify_y;
    glyph->width = cell->width * across;
    glyph->rows = down;
    for (int row = 0; row < down; row++)
        for (int x = 0; x < cell->width; x++)
            memset(&glyph->columns[row][x * across],
                   down == 1 ? cell->columns[x] : stretch(cell->columns[x], down, row),
                   (size_t)across);
}

/* Paints the glyph's columns from `first` on, at x on the cursor's row. */
static void draw_glyph(struct gu7000 *self, const struct scaled_glyph *glyph, int first, int x)
{
    for (int row = 0; row < glyph->rows; row++)
        memory_paint(self, (struct strip){x, (current_window(self)->y + row) * 8,
                                          glyph->columns[row] + first, glyph->width - first, 0xFF});
}

static bool is_magnified(const struct gu7000 *self)
{
    return self->settings.magnify_x > 1 || self->settings.magnify_y > 1;
}

static int draw(struct gu7000 *self, uint8_t code, int width)
{
    struct window *window = current_window(self);
    int x = window->x;
    window->x += width;
    if (code != ' ')
        vfd_gu7000_offscreen_note(self, "text", max(x, 0), width);
    if (!is_magnified(self)) {
        const struct cell *cell = font_cell(self, code, is_row_lowered(self));
        memory_paint(self, (struct strip){x, window->y * 8, cell->columns, width, 0xFF});
        return 0;
    }
    struct scaled_glyph glyph;
    scale_glyph(self, code, &glyph);
    draw_glyph(self, &glyph, 0, x);
    return glyph.width * glyph.rows;
}

/* §6.10.37, MD1 and MD2. */
static int write_wrapping(struct gu7000 *self, uint8_t code, int width)
{
    const struct window *window = current_window(self);
    bool fits = window->x + width <= window->width;
    if (!fits && dialect_of(self)->wrap_draws_space)
        draw(self, ' ', font_cell(self, ' ', false)->width * self->settings.magnify_x);
    if (width > window->width)
        return new_line(self);
    int touched = fits ? 0 : new_line(self);
    touched += draw(self, code, width);
    return touched + (window->x > last_cursor_x(self) ? new_line(self) : 0);
}

/* MD3: makes room for `width` columns at the cursor, at once. */
static int make_room(struct gu7000 *self, int width)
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

vfd_time vfd_gu7000_md3_step(struct gu7000 *self)
{
    struct md3_scroll *md3 = &self->settings.md3;
    const struct window *window = current_window(self);
    vfd_gu7000_memory_move_left(self, window->y, self->settings.magnify_y, 1);
    if (md3->draws)
        draw_glyph(self, &md3->glyph, md3->glyph.width - md3->steps_left, window->width - 1);
    md3->steps_left--;
    return md3_step_time(self);
}

static void begin_md3_scroll(struct gu7000 *self, int width, bool draws)
{
    struct window *window = current_window(self);
    self->settings.md3.steps_left = window->x + width - window->width;
    self->settings.md3.draws = draws;
    window->x = window->width;
    offscreen_forget(self);
    self->duration = vfd_gu7000_md3_step(self);
}

void vfd_gu7000_text_write(struct gu7000 *self, uint8_t code)
{
    const struct window *window = current_window(self);
    int width = font_cell(self, code, false)->width * self->settings.magnify_x;
    if (needs_md3_scroll(self, width)) {
        scale_glyph(self, code, &self->settings.md3.glyph);
        draw_glyph(self, &self->settings.md3.glyph, 0, window->x);
        begin_md3_scroll(self, width, true);
        return;
    }
    int touched;
    if (window->mode == MD3_HORIZONTAL) {
        touched = make_room(self, width);
        touched += draw(self, code, width);
    } else {
        touched = write_wrapping(self, code, width);
    }
    self->duration = time_for(times_of(self)->character, touched);
}

static bool is_ascii(uint8_t code)
{
    return code >= 0x20 && code < 0x80;
}

bool vfd_gu7000_text_can_batch(const struct gu7000 *self, uint8_t first)
{
    return is_ascii(first) && !is_magnified(self) && !self->settings.md3.steps_left &&
           !vfd_gu7000_offscreen_is_possible(self);
}

/* Paints as many characters as fit on the cursor's row, as one strip. It stops at a code whose cell
 * is not cached, which includes every control code. */
static size_t draw_text_run(struct gu7000 *self, const uint8_t *codes, size_t count)
{
    uint8_t line[MAX_COLUMNS + sizeof(struct cell)];
    struct window *window = current_window(self);
    const struct cell *cells = self->settings.font.cells[is_row_lowered(self)];
    size_t room = (size_t)max(last_cursor_x(self) - window->x, 0), used = 0, taken = 0;
    for (; taken < count && codes[taken] < 0x80; taken++) {
        const struct cell *cell = &cells[codes[taken]];
        if (!cell->width || used + cell->width > room)
            break;
        memcpy(line + used, cell, sizeof *cell); /* a fixed size is faster than its width */
        used += cell->width;
    }
    if (taken)
        memory_paint(self, (struct strip){window->x, window->y * 8, line, (int)used, 0xFF});
    window->x += (int)used;
    return taken;
}

size_t vfd_gu7000_text_batch(struct gu7000 *self, const uint8_t *codes, size_t count)
{
    bool never_scrolls = current_window(self)->mode == MD1_OVERWRITE;
    size_t taken = 0;
    for (;;) {
        taken += draw_text_run(self, codes + taken, count - taken);
        if (!never_scrolls || taken == count || !is_ascii(codes[taken]))
            return taken;
        write_wrapping(self, codes[taken], font_cell(self, codes[taken], false)->width);
        taken++;
    }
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
    if (window->x + width <= (horizontal ? window->width : last_cursor_x(self))) {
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
