/* Sorts the host's bytes into instructions, their operands and data. */
#include "emu/gu7806/internal.h"

enum { DIMMEST = 3 };

enum framing decoder_framing(const struct board *board, uint8_t byte)
{
    const struct decoder *decoder = &((const struct gu7806 *)board)->decoder;
    if (decoder->prefixed)
        return FRAMING_COMMAND;
    return byte == SET_RS_LOW && !decoder->instruction ? FRAMING_PREFIX : FRAMING_DATA;
}

void decoder_end_word(struct gu7806 *self, uint8_t next)
{
    if (self->utf8.open) {
        struct code_tables tables;
        charset_get_tables(self, &tables);
        utf8_watch_close(&self->utf8, &self->board, next, &tables);
    }
    self->utf8.after_letter = is_letter(next);
}

static void tell(struct gu7806 *self, struct input input, vfd_role role, const char *name,
                 const char *detail)
{
    self->board.activity = name ? name : "an unknown instruction";
    if (self->board.around->hears_steps)
        board_step(&self->board, input,
                   (vfd_step){.command_offset = self->decoder.start,
                              .role = role,
                              .last = !self->decoder.instruction && !self->decoder.in_glyph,
                              .name = name,
                              .detail = detail});
}

/* After the code, and after each operand. */
static void carry_on(struct gu7806 *self, struct input input)
{
    struct decoder *decoder = &self->decoder;
    const struct instruction *instruction = decoder->instruction;
    struct phrase detail;
    detail.length = 0;
    if (decoder->operand_count == operand_count(instruction)) {
        instruction->execute(self);
        if (self->board.around->hears_steps)
            explain_instruction(decoder, &detail);
        if (!decoder->payload_left)
            decoder->instruction = NULL;
    }
    tell(self, input, VFD_ROLE_COMMAND, instruction->name, detail.length ? detail.text : NULL);
}

static void take_code(struct gu7806 *self, struct input input)
{
    struct decoder *decoder = &self->decoder;
    if (decoder->instruction)
        report_cut_short(self, "a new command comes");
    decoder_end_word(self, 0);
    *decoder = (struct decoder){
        .start = input.action == VFD_BYTE ? decoder->prefix_offset : input.offset,
        .offset = input.offset,
        .code = input.value,
    };
    self->read_source = READ_RAM;

    const struct instruction *instruction = find_instruction(input.value);
    if (!input.value) {
        tell(self, input, VFD_ROLE_COMMAND, "no operation", NULL);
    } else if (!instruction || instruction->group == (input.parallel ? GROUP_SERIAL : GROUP_PORT)) {
        report_unusable(self, instruction);
        tell(self, input, VFD_ROLE_COMMAND, NULL, NULL);
    } else {
        if (instruction->group == GROUP_LCD)
            self->graphics.on = false;
        decoder->instruction = instruction;
        carry_on(self, input);
    }
}

static void take_payload(struct gu7806 *self, struct input input)
{
    struct decoder *decoder = &self->decoder;
    const struct instruction *instruction = decoder->instruction;
    decoder->payload_left--;
    instruction->take(self, input.value);
    if (!decoder->payload_left)
        decoder->instruction = NULL;
    tell(self, input, VFD_ROLE_PAYLOAD, instruction->name, NULL);
}

static void take_character(struct gu7806 *self, struct input input)
{
    if (input.value >= 0x80)
        utf8_watch_add(&self->utf8, input, charset_character(self, input.value));
    else
        decoder_end_word(self, input.value);
    if (self->graphics.on)
        graphics_write(self, input.value);
    else
        lcd_write(self, input.value);
    tell(self, input, VFD_ROLE_TEXT, "text", NULL);
}

/* Listeners hear of the rows of one user character as one short command. */
static void take_glyph_row(struct gu7806 *self, struct input input)
{
    int glyph = self->lcd.address / CELL_SIZE;
    lcd_write(self, input.value);
    self->decoder.in_glyph = self->lcd.address / CELL_SIZE == glyph;
    tell(self, input, VFD_ROLE_COMMAND, "CG RAM data", NULL);
}

static void take_data(struct gu7806 *self, struct input input)
{
    static const char *const levels[] = {"100 %", "75 %", "50 %", "25 %"};
    struct decoder *decoder = &self->decoder;
    bool is_brightness = decoder->awaits_brightness && input.value <= DIMMEST;
    decoder->awaits_brightness = false;
    decoder->offset = input.offset;
    if (!decoder->instruction && !decoder->in_glyph)
        decoder->start = input.offset;

    if (decoder->instruction && decoder->payload_left) {
        take_payload(self, input);
    } else if (decoder->instruction) {
        decoder->operands[decoder->operand_count++] = input.value;
        carry_on(self, input);
    } else if (is_brightness) {
        self->dimming = input.value;
        tell(self, input, VFD_ROLE_COMMAND, "brightness", levels[input.value]);
    } else if (self->lcd.in_cg_ram && !self->graphics.on) {
        take_glyph_row(self, input);
    } else {
        take_character(self, input);
    }
}

static void take_prefix(struct gu7806 *self, struct input input)
{
    self->decoder.prefixed = true;
    self->decoder.prefix_offset = input.offset;
    board_step(&self->board, input,
               (vfd_step){.command_offset = input.offset, .role = VFD_ROLE_COMMAND});
}

static void take_read(struct gu7806 *self, struct input input)
{
    self->decoder.awaits_brightness = self->decoder.in_glyph = false;
    read_data(self);
    self->board.activity = "data read";
    board_step(&self->board, input,
               (vfd_step){.command_offset = input.offset,
                          .role = VFD_ROLE_COMMAND,
                          .last = true,
                          .name = self->board.activity});
}

void decoder_take(struct gu7806 *self, struct input input)
{
    enum framing framing = input.action == VFD_BYTE ? decoder_framing(&self->board, input.value)
                           : input.action == VFD_COMMAND ? FRAMING_COMMAND
                                                         : FRAMING_DATA;
    self->decoder.prefixed = self->decoder.reported_unfinished = false;
    self->duration = lcd_times(self)->instruction;
    if (input.action == VFD_READ)
        take_read(self, input);
    else if (framing == FRAMING_PREFIX)
        take_prefix(self, input);
    else if (framing == FRAMING_COMMAND)
        take_code(self, input);
    else
        take_data(self, input);

    if (framing == FRAMING_PREFIX)
        self->duration = 0;
    else if (shows_cursor(self))
        self->duration += lcd_times(self)->cursor;
}
