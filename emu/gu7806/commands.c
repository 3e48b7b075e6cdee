/* The instruction set as a table. The parser, the listings and the diagnostics all read it. */
#include "emu/gu7806/internal.h"

/* clang-format off */
#define LCD(first, last, name, execute, is) {first, last, GROUP_LCD, name, execute, .detail = (is)}

/* In order of their codes, for a binary search. */
static const struct instruction instructions[] = {
    /* §6.1. As on an HD44780, the bits that it does not mention are ignored. */
    {0x01, 0x01, GROUP_LCD, "clear", .execute = vfd_gu7806_clear},
    {0x02, 0x03, GROUP_LCD, "home",  .execute = vfd_gu7806_home},
    LCD(0x04, 0x04, "entry mode", vfd_gu7806_entry_mode, "leftwards"),
    LCD(0x05, 0x05, "entry mode", vfd_gu7806_entry_mode, "leftwards, shifting"),
    LCD(0x06, 0x06, "entry mode", vfd_gu7806_entry_mode, "rightwards"),
    LCD(0x07, 0x07, "entry mode", vfd_gu7806_entry_mode, "rightwards, shifting"),
    LCD(0x08, 0x0B, "display control", vfd_gu7806_display_control, "off"),
    LCD(0x0C, 0x0C, "display control", vfd_gu7806_display_control, "on, no cursor"),
    LCD(0x0D, 0x0D, "display control", vfd_gu7806_display_control, "on, block cursor"),
    LCD(0x0E, 0x0E, "display control", vfd_gu7806_display_control, "on, no cursor"),
    LCD(0x0F, 0x0F, "display control", vfd_gu7806_display_control, "on, block cursor"),
    LCD(0x10, 0x13, "cursor shift", vfd_gu7806_shift_cursor, "left"),
    LCD(0x14, 0x17, "cursor shift", vfd_gu7806_shift_cursor, "right"),
    LCD(0x18, 0x1B, "display shift", vfd_gu7806_shift_display, "left"),
    LCD(0x1C, 0x1F, "display shift", vfd_gu7806_shift_display, "right"),
    LCD(0x20, 0x2F, "function set", vfd_gu7806_function_set, "4 bits"),
    LCD(0x30, 0x3F, "function set", vfd_gu7806_function_set, "8 bits"),
    {0x40, 0x7F, GROUP_LCD, "set CG address", vfd_gu7806_set_cg_address, .has_address = true},
    {0x80, 0xE7, GROUP_LCD, "set DD address", vfd_gu7806_set_dd_address, .has_address = true},

    /* §6.2. */
    {0xF0, 0xF0, GROUP_GRAPHIC, "set graphic cursor", vfd_gu7806_set_graphic_cursor,
     .operands = {{.name = "x"}, {.name = "y"}}},
    {0xF1, 0xF1, GROUP_GRAPHIC, "set area", vfd_gu7806_set_area, .payload = vfd_gu7806_image_byte,
     .operands = {{.name = "left"}, {.name = "top"}, {.name = "right"}, {.name = "bottom"},
                  {"operation", true, vfd_gu7806_operation_name}}},
    {0xF2, 0xF2, GROUP_GRAPHIC, "set font or lines", vfd_gu7806_set_font,
     .operands = {{"choice", true, vfd_gu7806_font_choice_name}}},

    /* §6.3. */
    {0xF4, 0xF4, GROUP_PORT, "port configure", vfd_gu7806_port_configure,
     .operands = {{"mode", .is_code = true}}},
    {0xF5, 0xF5, GROUP_PORT, "read port status", .execute = vfd_gu7806_port_select_status},
    {0xF6, 0xF6, GROUP_PORT, "port out", vfd_gu7806_port_out,
     .operands = {{"byte", .is_code = true}}},
    {0xF7, 0xF7, GROUP_PORT, "port in", .execute = vfd_gu7806_port_select_data},
    {0xF8, 0xF8, GROUP_PORT, "port buffer send", vfd_gu7806_port_begin_buffer,
     .payload = vfd_gu7806_port_buffer_byte, .operands = {{.name = "size"}}},

    /* §6.4. */
    {0xFE, 0xFE, GROUP_SERIAL, "data read",            .execute = vfd_gu7806_read_data},
    {0xFF, 0xFF, GROUP_SERIAL, "read cursor position", .execute = vfd_gu7806_read_address},
};
/* clang-format on */

const struct instruction *vfd_gu7806_find_instruction(uint8_t code)
{
    for (size_t low = 0, high = COUNT(instructions); low < high;) {
        size_t middle = (low + high) / 2;
        if (code < instructions[middle].first)
            high = middle;
        else if (code > instructions[middle].last)
            low = middle + 1;
        else
            return &instructions[middle];
    }
    return NULL;
}

int vfd_gu7806_operand_count(const struct instruction *instruction)
{
    int count = 0;
    while (instruction->operands[count].name)
        count++;
    return count;
}

/* ---- The reference ---- */

static const struct instruction *instruction_at(vfd_link link, size_t index)
{
    enum instruction_group absent = link == VFD_LINK_PARALLEL ? GROUP_SERIAL : GROUP_PORT;
    for (size_t i = 0; i < COUNT(instructions); i++)
        if (instructions[i].group != absent && index-- == 0)
            return &instructions[i];
    return NULL;
}

/* Lists the letters that an operand takes, and returns the first; or 1, if it is a number. */
static uint8_t add_letters(struct strbuf *words, const struct operand *operand)
{
    uint8_t first = 0;
    for (uint8_t letter = '!'; operand->word && letter <= '~'; letter++) {
        if (!operand->word(letter))
            continue;
        vfd_strbuf_add(words, "%s\"%c\" %s", first ? ", " : ": ", letter, operand->word(letter));
        first = first ? first : letter;
    }
    return first ? first : 1;
}

bool vfd_gu7806_get_command(const struct firmware_base *base, size_t index, vfd_command *out)
{
    const struct instruction *row = instruction_at(config_of(base)->info.link, index);
    if (!row)
        return false;
    *out =
        (vfd_command){row->name, .example = {0x0F, row->first}, .example_size = 2, .code_size = 2};
    struct strbuf words = {0};
    if (row->detail)
        vfd_strbuf_add(&words, "%s", row->detail);
    if (row->has_address)
        vfd_strbuf_add(&words, "%02Xh plus the address", row->first);
    for (const struct operand *operand = row->operands; operand->name; operand++) {
        vfd_strbuf_add(&words, "%s%s", words.length ? "; " : "", operand->name);
        out->example[out->example_size++] = add_letters(&words, operand);
    }
    if (row->payload == vfd_gu7806_port_buffer_byte) {
        vfd_strbuf_add(&words, "; then the data");
        out->example[out->example_size++] = 'A';
    }
    memcpy(out->parameters, words.text, sizeof out->parameters);
    return true;
}
