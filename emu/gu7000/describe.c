#include "emu/gu7000/describe.h"

#include "emu/gu7000/commands.h"
#include "emu/gu7000/font.h"
#include "emu/gu7000/glass.h"
#include "emu/gu7000/settings.h"

void gu7000_get_status(const struct board *board, vfd_status *status)
{
    const struct gu7000 *self = (const struct gu7000 *)board;
    const struct window *window = &self->set.windows[self->set.selected];
    status->power = self->set.power;
    status->brightness = 100.0 * self->set.brightness / FULL_BRIGHTNESS;
    status->cursor_x = window->x + (self->set.selected ? 0 : window->left);
    status->cursor_y = window->y;
    status->view_x = (glass_origin(self) - memory_origin(self)) / self->rows;
}

void gu7000_get_typesetting(const struct board *board, vfd_typesetting *typesetting)
{
    const struct gu7000 *self = (const struct gu7000 *)board;
    typesetting->row_count = self->rows;
    for (int row = 0; row < self->rows; row++)
        typesetting->row_tops[row] = row * 8;
    typesetting->proportional = self->set.font.width_mode & WIDTH_PROPORTIONAL;
    typesetting->cell_width = font_nominal_width(self) - (typesetting->proportional ? 3 : 0);
    for (int code = 0x20; code <= 0xFF; code++)
        typesetting->characters[code] = font_character(self, (uint8_t)code);
}

size_t gu7000_get_fields(const struct board *board, vfd_field *fields, size_t capacity)
{
    static const char *const modes[] = {"md1", "md2", "md3"};
    const struct settings *set = &((const struct gu7000 *)board)->set;
    const struct window *window = &set->windows[set->selected];
    enum blink_pattern blink = board->now < set->blink.until ? set->blink.pattern : BLINK_NORMAL;
    const vfd_field all[] = {
        {"window", VFD_NUMBER, .number = set->selected},
        {"mode", VFD_WORD, .word = modes[window->mode]},
        {"all_screen", VFD_FLAG, .number = set->all_screen},
        {"cursor_shown", VFD_FLAG, .number = window->cursor_shown},
        {"width_mode", VFD_NUMBER, .number = set->font.width_mode},
        {"magnify_x", VFD_NUMBER, .number = set->magnify_x},
        {"magnify_y", VFD_NUMBER, .number = set->magnify_y},
        {"reverse", VFD_FLAG, .number = set->reverse},
        {"logic", VFD_WORD, .word = logic_names[set->logic]},
        {"national_set", VFD_WORD, .word = national_set_names[set->font.national_set]},
        {"code_page", VFD_WORD, .word = font_code_pages[set->font.code_page].name},
        {"user_set", VFD_NUMBER, .number = set->font.user_set},
        {"scroll_speed", VFD_NUMBER, .number = set->slide_speed},
        {"blink", VFD_WORD, .word = blink ? blink_names[blink] : "off"},
        {"saver", VFD_WORD, .word = set->saver ? saver_names[set->saver] : "off"},
    };
    return copy_list(fields, capacity, all, COUNT(all), sizeof *all);
}

size_t gu7000_get_windows(const struct board *board, vfd_window *windows, size_t capacity)
{
    const struct settings *set = &((const struct gu7000 *)board)->set;
    vfd_window all[WINDOW_COUNT];
    size_t count = 0;
    for (int i = 0; i < WINDOW_COUNT; i++) {
        const struct window *window = &set->windows[i];
        if (window->defined)
            all[count++] = (vfd_window){.number = i,
                                        .selected = i == set->selected,
                                        .x = window->left,
                                        .y = window->top * 8,
                                        .width = window->width,
                                        .height = window->rows * 8,
                                        .cursor_x = window->left + window->x,
                                        .cursor_y = (window->top + window->y) * 8};
    }
    return copy_list(windows, capacity, all, count, sizeof *all);
}
