/* Sorts the host's bytes into instructions, their operands and data. */
#include "emu/gu7806/internal.h"

enum { DIMMEST = 3 };

enum framing vfd_gu7806_framing(const struct firmware_base *base, uint8_t byte)
{
    const struct instruction_parser *parser = &((const struct gu7806 *)base)->parser;
    if (parser->prefixed)
        return FRAMING_COMMAND;
    return byte == SET_RS_LOW && !parser->instruction ? FRAMING_PREFIX : FRAMING_DATA;
}

static inline void notify_step(struct gu7806 *self, const struct host_input *input, vfd_role role,
                               const char *name, const char *detail)
{
    self->base.activity = name ? name : "an unknown instruction";
    if (self->base.env->has_step_listener)
        vfd_notify_step(&self->base, *input,
                        (vfd_step){.command_offset = self->parser.start,
                                   .role = role,
                                   .last = !self->parser.instruction && !self->parser.in_glyph,
                                   .name = name,
                                   .detail = detail});
}

/* Call after the code and after each operand. Executes the instruction once it is whole. */
static void continue_instruction(struct gu7806 *self, const struct host_input *input)
{
    struct instruction_parser *parser = &self->parser;
    const struct instruction *instruction = parser->instruction;
    struct strbuf detail;
    detail.length = 0;
    if (parser->operand_count == vfd_gu7806_operand_count(instruction)) {
        instruction->execute(self);
        if (self->base.env->has_step_listener)
            vfd_gu7806_describe_instruction(parser, &detail);
        if (!parser->payload_left)
            parser->instruction = NULL;
    }
    notify_step(self, input, VFD_ROLE_COMMAND, instruction->name,
                detail.length ? detail.text : NULL);
}

NOT_INLINED static void parse_code(struct gu7806 *self, const struct host_input *input)
{
    struct instruction_parser *parser = &self->parser;
    if (parser->instruction)
        vfd_gu7806_report_unfinished(self, "a new command comes");
    utf8_run_end(&self->utf8, &self->base, 0);
    vfd_gu7806_hint_if_code_in_cg_ram(self);
    *parser = (struct instruction_parser){
        .start = input->action == VFD_BYTE ? parser->prefix_offset : input->offset,
        .offset = input->offset,
        .code = input->value,
    };
    self->read_source = READ_RAM;

    const struct instruction *instruction = vfd_gu7806_find_instruction(input->value);
    if (!input->value) {
        notify_step(self, input, VFD_ROLE_COMMAND, "no operation", NULL);
    } else if (!instruction ||
               instruction->group == (input->parallel ? GROUP_SERIAL : GROUP_PORT)) {
        vfd_gu7806_report_unusable(self, instruction);
        notify_step(self, input, VFD_ROLE_COMMAND, NULL, NULL);
    } else {
        if (instruction->group == GROUP_LCD)
            self->graphics.on = false;
        parser->instruction = instruction;
        continue_instruction(self, input);
    }
}

static void parse_payload(struct gu7806 *self, const struct host_input *input)
{
    struct instruction_parser *parser = &self->parser;
    const struct instruction *instruction = parser->instruction;
    parser->payload_left--;
    instruction->payload(self, input->value);
    if (!parser->payload_left)
        parser->instruction = NULL;
    notify_step(self, input, VFD_ROLE_PAYLOAD, instruction->name, NULL);
}

static bool is_defined(const struct gu7806 *self, uint8_t code)
{
    static const uint8_t blank[CELL_SIZE];
    return memcmp(&self->lcd.cg_ram[code % 8 * CELL_SIZE], blank, CELL_SIZE) != 0;
}

/* 0Ah and 0Dh show user characters 2 and 5, so there is no hint if the host has defined those. */
SELDOM static void hint_if_newline(struct gu7806 *self, uint8_t byte)
{
    static const char key[] = "newline-glyph";
    const struct instruction_parser *parser = &self->parser;
    bool is_pair = byte == '\n' && parser->previous == '\r';
    if (self->graphics.on)
        vfd_diag_hint(&self->base, key, parser->offset, key,
                      "%02Xh does not end a line on this module, and draws nothing in graphic "
                      "mode; move to another line with the command F0h",
                      byte);
    else if (is_pair || !is_defined(self, byte))
        vfd_diag_hint(&self->base, key, parser->offset, key,
                      "%02Xh does not end a line on this module: it is user character %d; use "
                      "print(), not println(), and set the address to move to another line",
                      byte, byte % 8);
}

/* Rows are 5 dots wide, so printable bytes after a character's worth of rows are text. */
static void hint_if_text_in_cg_ram(struct gu7806 *self, uint8_t byte)
{
    static const char key[] = "cg-ram-selected";
    struct instruction_parser *parser = &self->parser;
    if (!is_printable(byte) || parser->glyph_rows < CELL_SIZE - 1)
        parser->glyph_rows = byte < ' ' ? min(parser->glyph_rows + 1, CELL_SIZE) : 0;
    else if (is_printable(parser->previous))
        vfd_diag_hint(&self->base, key, parser->offset - 1, key,
                      "this text goes to CG RAM, where it overwrites user characters, because no "
                      "address, clear or home followed the last one; call setCursor() or clear() "
                      "after createChar()");
}

/* Call before the byte is written. A code counts if it is a defined character's. */
static void note_code_in_cg_ram(struct gu7806 *self, uint8_t byte)
{
    struct instruction_parser *parser = &self->parser;
    int row = self->lcd.address % CELL_SIZE;
    bool is_code =
        parser->cg_bytes++ >= CELL_SIZE && byte < CG_SIZE / CELL_SIZE && is_defined(self, byte);
    parser->trailing_codes = is_code && parser->trailing_codes == row ? row + 1 : 0;
}

/* A character has seven or eight rows, so fewer are not one. */
void vfd_gu7806_hint_if_code_in_cg_ram(struct gu7806 *self)
{
    static const char key[] = "code in CG RAM";
    struct instruction_parser *parser = &self->parser;
    if (parser->trailing_codes && parser->trailing_codes < CELL_SIZE - 1)
        vfd_diag_hint(&self->base, "cg-ram-selected",
                      parser->offset + 1 - (uint64_t)parser->trailing_codes, key,
                      "this seems to be a user character's code, but it goes to CG RAM as a row of "
                      "the next one, and nothing is shown; call setCursor() or clear() after "
                      "createChar()");
    parser->trailing_codes = 0;
}

static void parse_character(struct gu7806 *self, const struct host_input *input)
{
    if ((input->value == '\r' || input->value == '\n') && self->parser.has_text)
        hint_if_newline(self, input->value);
    self->parser.has_text |= is_printable(input->value);
    if (input->value >= 0x80)
        vfd_hint_utf8_add(&self->utf8, *input, vfd_gu7806_character(self, input->value));
    else
        utf8_run_end(&self->utf8, &self->base, input->value);
    if (self->graphics.on)
        vfd_gu7806_graphics_write(self, input->value);
    else
        vfd_gu7806_lcd_write(self, input->value);
    notify_step(self, input, VFD_ROLE_TEXT, "text", NULL);
}

/* Listeners get the rows of one user character as one command. */
NOT_INLINED static void parse_glyph_row(struct gu7806 *self, const struct host_input *input)
{
    int glyph = self->lcd.address / CELL_SIZE;
    hint_if_text_in_cg_ram(self, input->value);
    note_code_in_cg_ram(self, input->value);
    vfd_gu7806_lcd_write(self, input->value);
    self->parser.in_glyph = self->lcd.address / CELL_SIZE == glyph;
    notify_step(self, input, VFD_ROLE_COMMAND, "CG RAM data", NULL);
}

static void parse_data(struct gu7806 *self, const struct host_input *input)
{
    static const char *const levels[] = {"100 %", "75 %", "50 %", "25 %"};
    struct instruction_parser *parser = &self->parser;
    bool is_brightness = parser->awaits_brightness && input->value <= DIMMEST;
    parser->awaits_brightness = false;
    parser->offset = input->offset;
    if (!parser->instruction && !parser->in_glyph)
        parser->start = input->offset;

    if (parser->instruction && parser->payload_left) {
        parse_payload(self, input);
    } else if (parser->instruction) {
        parser->operands[parser->operand_count++] = input->value;
        continue_instruction(self, input);
    } else if (is_brightness) {
        self->dimming = input->value;
        notify_step(self, input, VFD_ROLE_COMMAND, "brightness", levels[input->value]);
    } else if (self->lcd.in_cg_ram && !self->graphics.on) {
        parse_glyph_row(self, input);
    } else {
        parse_character(self, input);
    }
    parser->previous = input->value;
}

static void parse_prefix(struct gu7806 *self, const struct host_input *input)
{
    self->parser.prefixed = true;
    self->parser.prefix_offset = input->offset;
    if (self->base.env->has_step_listener)
        vfd_notify_step(&self->base, *input,
                        (vfd_step){.command_offset = input->offset, .role = VFD_ROLE_COMMAND});
}

NOT_INLINED static void parse_read(struct gu7806 *self, const struct host_input *input)
{
    self->parser.awaits_brightness = self->parser.in_glyph = false;
    vfd_gu7806_read_data(self);
    self->base.activity = "data read";
    vfd_notify_step(&self->base, *input,
                    single_step(*input, VFD_ROLE_COMMAND, self->base.activity));
}

vfd_time vfd_gu7806_execute(struct firmware_base *base, const struct host_input *input)
{
    struct gu7806 *self = (struct gu7806 *)base;
    enum framing framing = input->action == VFD_BYTE ? vfd_gu7806_framing(&self->base, input->value)
                           : input->action == VFD_COMMAND ? FRAMING_COMMAND
                                                          : FRAMING_DATA;
    self->self_test = false;
    self->parser.prefixed = self->parser.reported_unfinished = false;
    self->duration = lcd_times(self)->instruction;
    if (input->action == VFD_READ)
        parse_read(self, input);
    else if (framing == FRAMING_PREFIX)
        parse_prefix(self, input);
    else if (framing == FRAMING_COMMAND)
        parse_code(self, input);
    else
        parse_data(self, input);

    if (framing == FRAMING_PREFIX)
        return 0;
    return self->duration + (shows_cursor(self) ? lcd_times(self)->cursor : 0);
}
