/* Hints for commands that are legal, but cannot have the effect that the host was after. */
#include "emu/gu7000/commands.h"

static bool has_ink(const uint8_t *row, int from, int to)
{
    while (from < to && !row[from])
        from++;
    return from < to;
}

static int cell_width(const struct gu7000 *self)
{
    return font_nominal_width(self) * self->settings.magnify_x;
}

/* Whether text at x would begin inside a character of the cursor's row, and not take its place. */
static bool cuts_character(struct gu7000 *self, int x)
{
    const struct window *window = current_window(self);
    const uint8_t *row = window_row(self, window, window->y);
    if (self->settings.font.width_mode & WIDTH_MODE_PROPORTIONAL)
        return row[x - 1] && row[x];
    return x % cell_width(self) && has_ink(row, 0, x) && has_ink(row, x, window->x);
}

/* A host that counts characters puts the field after a label of n characters at x = n or a little
 * more, which is well inside that label. */
void vfd_gu7000_note_cursor_move(struct gu7000 *self, int column, int row)
{
    enum { SHORTEST_LABEL = 3, WIDEST_GAP = 6 };
    const struct window *window = current_window(self);
    const struct text_run *run = &self->text_run;
    int x = column - (self->settings.selected ? 0 : window->left);
    uint64_t count = self->parser.start - run->offset;
    if (count >= SHORTEST_LABEL && !run->x && row == run->y && row == window->y && x > 0 &&
        (uint64_t)x >= count && (uint64_t)x <= count + WIDEST_GAP &&
        x < min(window->x, window->width / cell_width(self)) &&
        self->settings.logic == LOGIC_NORMAL && cuts_character(self, x))
        self->doubt = (struct doubt){CURSOR_IN_CHARACTER, .offset = self->parser.start};
}

static void hint_character_column(struct gu7000 *self, struct doubt doubt)
{
    static const char key[] = "character-column";
    int x = current_window(self)->x;
    vfd_diag_hint(&self->base, key, doubt.offset, key,
                  "set cursor: x = %d is in the middle of a character that was just written; x "
                  "counts dots, not characters, so for character %d send %d",
                  x, x, x * cell_width(self));
}

void vfd_gu7000_end_saver(struct gu7000 *self)
{
    const vfd_time too_short_to_see = 100 * VFD_MS;
    vfd_time lasted = self->base.now - self->settings.saver_start;
    if (self->settings.saver != SAVER_SELF_TEST && lasted < too_short_to_see)
        self->doubt = (struct doubt){SAVER_UNSEEN, self->parser.offset, lasted};
    self->settings.saver = SAVER_NONE;
}

static void hint_saver_cancelled(struct gu7000 *self, struct doubt doubt)
{
    static const char key[] = "saver-cancelled";
    vfd_diag_hint(&self->base, key, doubt.offset, key,
                  "this byte ends the screen saver, %s after it began: any byte ends modes 2 to 4, "
                  "so send nothing while it is to last, or blank the glass with mode 0",
                  vfd_strbuf_time(doubt.lasted).text);
}

/* A host that ends a saver with the saver command, or with ESC @, means to. */
void vfd_gu7000_settle_doubt(struct gu7000 *self, const struct command_spec *command)
{
    struct doubt doubt = self->doubt;
    command_handler *execute = command ? command->execute : NULL;
    self->doubt.kind = NO_DOUBT;
    if (doubt.kind == CURSOR_IN_CHARACTER && !command)
        hint_character_column(self, doubt);
    if (doubt.kind == SAVER_UNSEEN && execute != vfd_gu7000_start_saver &&
        execute != vfd_gu7000_initialise)
        hint_saver_cancelled(self, doubt);
}

void vfd_gu7000_hint_too_wide(struct gu7000 *self, int width)
{
    static const char key[] = "character-too-wide";
    vfd_diag_hint(&self->base, key, self->parser.offset, key,
                  "the character is %d dots wide with its spacing, but window %d has only %d, so "
                  "nothing is drawn; widen the window%s",
                  width, self->settings.selected, current_window(self)->width,
                  self->settings.magnify_x > 1 ? ", or magnify less" : "");
}

/* GP1209A04A §5-1-16. */
void vfd_gu7000_hint_if_image_scrolls(struct gu7000 *self)
{
    static const char key[] = "image-scrolled";
    const struct window *window = current_window(self);
    if (dialect_of(self)->md2_spoils_images && window->has_image && window->has_text)
        vfd_diag_hint(&self->base, key, self->parser.offset, key,
                      "MD2 scrolls window %d, which holds both an image and text; we move them "
                      "cleanly, but the datasheet warns that the image may be spoilt, so give the "
                      "text a window of its own",
                      self->settings.selected);
}
