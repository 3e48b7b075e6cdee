#include "emu/gu7806/firmware.h"

#include "emu/gu7806/decoder.h"
#include "emu/gu7806/describe.h"
#include "emu/gu7806/explain.h"
#include "emu/gu7806/hidden.h"
#include "emu/gu7806/lcd.h"
#include "emu/gu7806/port.h"
#include "emu/gu7806/reads.h"

static size_t size(const struct model *model)
{
    (void)model;
    return sizeof(struct gu7806);
}

/* §6, and §5.3.1 for the cursor. The replies are a record of the past, and stay. */
static void reset(struct board *board, vfd_time ready_at)
{
    (void)ready_at;
    struct gu7806 *self = (struct gu7806 *)board;
    const struct setup *setup = board_setup(board);
    decoder_end_word(self, 0);
    self->decoder = (struct decoder){0};
    self->hidden.pending = false;
    self->power = true;
    self->dimming = 0;
    self->self_test = setup->self_test;
    self->function_set_at = VFD_NEVER;
    self->read_source = READ_RAM;
    self->lcd = (struct lcd){.lines = 2, .cursor_on = setup->info.link == VFD_LINK_ASYNC};
    self->graphics = (struct graphics){.size = FONT_5X7, .spacing = 1};
    port_reset(&self->port);
    lcd_clear(self);
}

static vfd_time execute(struct board *board, struct input input)
{
    struct gu7806 *self = (struct gu7806 *)board;
    self->self_test = false;
    decoder_take(self, input);
    return self->duration;
}

static vfd_time resume(struct board *board)
{
    (void)board;
    return 0;
}

static void settle(struct board *board, bool ended)
{
    struct gu7806 *self = (struct gu7806 *)board;
    struct decoder *decoder = &self->decoder;
    decoder_end_word(self, 0);
    hidden_hint(self);
    if (ended && (decoder->instruction || decoder->prefixed) && !decoder->reported_unfinished) {
        report_cut_short(self, "the input ends");
        decoder->reported_unfinished = true;
    }
}

static size_t measure(const uint8_t *bytes, size_t count)
{
    const struct instruction *instruction =
        count >= 2 && bytes[0] == SET_RS_LOW ? find_instruction(bytes[1]) : NULL;
    if (!instruction)
        return 0;
    return instruction->take ? count : earlier(count, 2 + (size_t)operand_count(instruction));
}

static void drop_prefix(struct board *board)
{
    ((struct gu7806 *)board)->decoder.prefixed = false;
}

const struct firmware gu7806_firmware = {
    .size = size,
    .reset = reset,
    .execute = execute,
    .resume = resume,
    .settle = settle,
    .measure = measure,
    .next_change = gu7806_next_change,
    .read_glass = gu7806_read_glass,
    .read_memory = gu7806_read_memory,
    .get_status = gu7806_get_status,
    .get_typesetting = gu7806_get_typesetting,
    .get_fields = gu7806_get_fields,
    .font_sizes = (1 << FONT_SIZE_COUNT) - 1,
    .ring = port_end_transfer,
    .framing = decoder_framing,
    .drop_prefix = drop_prefix,
    .peek = peek,
    .note_status_read = note_status_read,
};
