/* Images, and the dot-unit group (GU256X64D §7.1.30). */
#include "emu/gu7000/internal.h"

static void hint_if_clipped(struct gu7000 *self, int width)
{
    static const char key[] = "image-clipped";
    const struct image *image = &self->settings.image;
    const struct window *window = current_window(self);
    if (image->x + width <= window->width && image->y + image->height <= window->rows * 8)
        return;
    struct strbuf message = {0};
    vfd_strbuf_add(&message,
                   "the image is %dx%d dots at (%d, %d) of window %d, which is %dx%d, so only "
                   "%dx%d of it is drawn; move it or make it smaller",
                   width, image->height, image->x, image->y, self->settings.selected, window->width,
                   window->rows * 8, max(min(width, window->width - image->x), 0),
                   max(min(image->height, window->rows * 8 - image->y), 0));
    if (self->settings.selected)
        vfd_strbuf_add(&message, ", or select window 0 if it was meant for the whole glass");
    if (self->settings.selected == 0 && window->left + image->x + width <= self->columns &&
        image->x + width > window->width)
        vfd_strbuf_add(&message, ", or reach hidden memory with all-screen mode, 1F 28 77 10 01");
    vfd_diag_hint(&self->base, key, self->parser.start, key, "%s", message.text);
}

static void begin(struct gu7000 *self, int x, int y, int width, int height)
{
    self->settings.image = (struct image){x, y, height, .rows = (height + 7) / 8};
    self->parser.payload_left = width * self->settings.image.rows;
    current_window(self)->has_image = true;
    hint_if_clipped(self, width);
    vfd_gu7000_watch_image(self, width, height);
}

void vfd_gu7000_begin_image(struct gu7000 *self, const int *values)
{
    begin(self, current_window(self)->x, current_window(self)->y * 8, values[0], values[1] * 8);
}

void vfd_gu7000_begin_dot_image(struct gu7000 *self, const int *values)
{
    begin(self, values[0], values[1], values[2], values[3]);
}

/* The data comes column by column (§6.10.26). */
void vfd_gu7000_image_byte(struct gu7000 *self, uint8_t byte)
{
    struct image *image = &self->settings.image;
    int y = image->row * 8;
    memory_paint(self, current_window(self),
                 (struct strip){image->x, image->y + y, &byte, 1, top_dots(image->height - y)});
    image->taken++;
    if (++image->row == image->rows) {
        image->row = 0;
        image->x++;
    }
    self->duration = times_of(self)->image_byte;
}

/* GU256X64D §7.1.31. */
void vfd_gu7000_copy_dots(struct gu7000 *self, const int *values)
{
    uint8_t line[MAX_COLUMNS];
    int left = values[5], top = values[6];
    int width = min(values[7], self->columns - left), height = min(values[8], self->rows * 8 - top);
    const uint8_t *source = vfd_gu7000_memory_copy(self) + left;
    for (int y = 0; y < height; y += 8) {
        int row = (top + y) / 8, lift = top % 8;
        const uint8_t *upper = source + row * self->columns;
        const uint8_t *lower = row + 1 < self->rows ? upper + self->columns : upper;
        for (int x = 0; x < width; x++)
            line[x] = (uint8_t)((upper[x] << 8 | lower[x]) << lift >> 8);
        memory_paint(self, current_window(self),
                     (struct strip){values[0], values[1] + y, line, width, top_dots(height - y)});
    }
    offscreen_forget(self);
    self->duration = time_for(times_of(self)->clear_user, width * ((height + 7) / 8));
}

/* GU140X32F-7003B §7.1.33. */
void vfd_gu7000_begin_dot_text(struct gu7000 *self, const int *values)
{
    struct dot_text *text = &self->settings.dot_text;
    *text = (struct dot_text){values[0] == CONTINUE_TEXT ? text->x : values[0], values[1],
                              self->settings.reverse};
    self->parser.payload_left = values[3];
}

void vfd_gu7000_dot_text_byte(struct gu7000 *self, uint8_t byte)
{
    struct dot_text *text = &self->settings.dot_text;
    if (byte == 0x10 || byte == 0x11)
        text->reverse = byte & 1;
    if (byte < 0x20)
        return;

    struct cell cell = *font_cell(self, byte, false);
    for (int i = 0; text->reverse != self->settings.reverse && i < cell.width; i++)
        cell.columns[i] ^= 0xFF;
    memory_paint(self, current_window(self),
                 (struct strip){text->x, text->y, cell.columns, cell.width, 0xFF});
    if (byte != ' ' && text->x < current_window(self)->width)
        vfd_gu7000_offscreen_note(self, "text", text->x, cell.width);
    text->x = min(text->x + cell.width, MAX_COLUMNS);
    self->duration = times_of(self)->character.least;
}
