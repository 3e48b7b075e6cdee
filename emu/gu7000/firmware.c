/* The ESC/US firmware of the GU-7000 series and of Futaba's modules. */
#include "emu/gu7000/commands.h"

static size_t size(const struct model *model)
{
    return sizeof(struct gu7000) + 2 * (size_t)(model->tube.memory_width * model->tube.height / 8);
}

static void reset(struct board *board, vfd_time ready_at)
{
    struct gu7000 *self = (struct gu7000 *)board;
    self->columns = board_model(board)->tube.memory_width;
    self->rows = board_model(board)->tube.height / 8;
    self->parser = (struct parser){0};
    parser_end_word(self, 0);
    unseen_forget(self);
    restore_defaults(self);
    if (board_setup(board)->self_test) {
        self->set.saver = SAVER_SELF_TEST;
        self->set.saver_start = ready_at;
    }
}

static vfd_time execute(struct board *board, struct input input)
{
    struct gu7000 *self = (struct gu7000 *)board;
    self->set.saver = SAVER_NONE;
    self->duration = times_of(self)->quick;
    parser_take(self, input);
    return self->duration;
}

static vfd_time resume(struct board *board)
{
    struct gu7000 *self = (struct gu7000 *)board;
    return self->set.slide.steps_left ? text_slide(self) : 0;
}

static vfd_time run_time(const struct board *board, uint8_t first)
{
    const struct gu7000 *self = (const struct gu7000 *)board;
    if (self->parser.payload_left) {
        bool is_image = self->parser.command->take == take_image;
        return is_image && image_can_run(self) ? times_of(self)->image_byte : 0;
    }
    bool plain = parser_is_idle(&self->parser) && !self->utf8.open &&
                 self->set.saver == SAVER_NONE && text_can_run(self, first);
    return plain ? times_of(self)->character.least : 0;
}

static size_t run(struct board *board, const uint8_t *bytes, size_t count)
{
    struct gu7000 *self = (struct gu7000 *)board;
    struct parser *parser = &self->parser;
    if (!parser->payload_left) {
        count = text_run(self, bytes, count);
        if (count) {
            parser_end_word(self, bytes[count - 1]);
            board->activity = "text";
        }
        return count;
    }
    count = time_min(count, (size_t)parser->payload_left);
    image_run(self, bytes, (int)count);
    parser->payload_left -= (int)count;
    parser->offset += count;
    parser->reported_unfinished = false;
    if (!parser->payload_left)
        parser_end_command(parser);
    return count;
}

static void settle(struct board *board, bool ended)
{
    struct gu7000 *self = (struct gu7000 *)board;
    parser_end_word(self, 0);
    unseen_hint(self);
    if (ended && !parser_is_idle(&self->parser) && !self->parser.reported_unfinished) {
        report_unfinished(self);
        self->parser.reported_unfinished = true;
    }
}

static size_t measure(const uint8_t *bytes, size_t count)
{
    for (int length = 2; length <= MAX_CODE && (size_t)length <= count; length++) {
        const struct command *command = find_command(NULL, bytes, length);
        if (!command)
            break;
        int whole = length + parameter_bytes(command);
        if (!command->code[length])
            return command->take ? count : time_min(count, (size_t)whole);
    }
    return 0;
}

static vfd_time next_change(const struct board *board)
{
    return glass_next_change((const struct gu7000 *)board);
}

static void read_glass(const struct board *board, uint8_t *dots)
{
    glass_read((const struct gu7000 *)board, dots);
}

static void read_memory(const struct board *board, uint8_t *dots)
{
    glass_read_memory((const struct gu7000 *)board, dots);
}

/* ---- The state, in the public header's terms ---- */

static void get_status(const struct board *board, vfd_status *status)
{
    const struct gu7000 *self = (const struct gu7000 *)board;
    const struct window *window = &self->set.windows[self->set.selected];
    status->power = self->set.power;
    status->brightness = 100.0 * self->set.brightness / FULL_BRIGHTNESS;
    status->cursor_x = window->x + (self->set.selected ? 0 : window->left);
    status->cursor_y = window->y;
    status->view_x = (glass_origin(self) - memory_origin(self)) / self->rows;
}

static void get_typesetting(const struct board *board, vfd_typesetting *typesetting)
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

static size_t get_fields(const struct board *board, vfd_field *fields, size_t capacity)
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

static size_t get_windows(const struct board *board, vfd_window *windows, size_t capacity)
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

const struct firmware gu7000_firmware = {
    .size = size,
    .reset = reset,
    .execute = execute,
    .resume = resume,
    .run_time = run_time,
    .run = run,
    .settle = settle,
    .measure = measure,
    .next_change = next_change,
    .read_glass = read_glass,
    .read_memory = read_memory,
    .get_status = get_status,
    .get_typesetting = get_typesetting,
    .get_fields = get_fields,
    .get_windows = get_windows,
    .font_sizes = 1 << FONT_5X7,
};
