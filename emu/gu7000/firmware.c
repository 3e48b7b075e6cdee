#include "emu/gu7000/firmware.h"

#include "emu/gu7000/describe.h"
#include "emu/gu7000/explain.h"
#include "emu/gu7000/glass.h"
#include "emu/gu7000/images.h"
#include "emu/gu7000/parser.h"
#include "emu/gu7000/settings.h"
#include "emu/gu7000/text.h"
#include "emu/gu7000/unseen.h"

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
    count = earlier(count, (size_t)parser->payload_left);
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
            return command->take ? count : earlier(count, (size_t)whole);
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
    .get_status = gu7000_get_status,
    .get_typesetting = gu7000_get_typesetting,
    .get_fields = gu7000_get_fields,
    .get_windows = gu7000_get_windows,
    .font_sizes = 1 << FONT_5X7,
};
