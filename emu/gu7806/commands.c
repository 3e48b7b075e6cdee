/* The instruction set as a table. The decoder, the listings and the diagnostics all read it. */
#include "emu/gu7806/internal.h"

/* clang-format off */
static const struct instruction instructions[] = {
    /* §6.1. As on an HD44780, the bits that it does not mention are ignored. */
    {0x01, 0x01, GROUP_LCD, "clear", .execute = vfd_gu7806_clear},
    {0x02, 0x03, GROUP_LCD, "home",  .execute = vfd_gu7806_home},
    {0x04, 0x04, GROUP_LCD, "entry mode", vfd_gu7806_entry_mode, .detail = "leftwards"},
    {0x05, 0x05, GROUP_LCD, "entry mode", vfd_gu7806_entry_mode, .detail = "leftwards, shifting"},
    {0x06, 0x06, GROUP_LCD, "entry mode", vfd_gu7806_entry_mode, .detail = "rightwards"},
    {0x07, 0x07, GROUP_LCD, "entry mode", vfd_gu7806_entry_mode, .detail = "rightwards, shifting"},
    {0x08, 0x0B, GROUP_LCD, "display control", vfd_gu7806_display_control, .detail = "off"},
    {0x0C, 0x0C, GROUP_LCD, "display control", vfd_gu7806_display_control, .detail = "on, no cursor"},
    {0x0D, 0x0D, GROUP_LCD, "display control", vfd_gu7806_display_control, .detail = "on, block cursor"},
    {0x0E, 0x0E, GROUP_LCD, "display control", vfd_gu7806_display_control, .detail = "on, no cursor"},
    {0x0F, 0x0F, GROUP_LCD, "display control", vfd_gu7806_display_control, .detail = "on, block cursor"},
    {0x10, 0x13, GROUP_LCD, "cursor shift",    vfd_gu7806_shift_cursor,    .detail = "left"},
    {0x14, 0x17, GROUP_LCD, "cursor shift",    vfd_gu7806_shift_cursor,    .detail = "right"},
    {0x18, 0x1B, GROUP_LCD, "display shift",   vfd_gu7806_shift_display,   .detail = "left"},
    {0x1C, 0x1F, GROUP_LCD, "display shift",   vfd_gu7806_shift_display,   .detail = "right"},
    {0x20, 0x2F, GROUP_LCD, "function set",    vfd_gu7806_function_set,    .detail = "4 bits"},
    {0x30, 0x3F, GROUP_LCD, "function set",    vfd_gu7806_function_set,    .detail = "8 bits"},
    {0x40, 0x7F, GROUP_LCD, "set CG address",  vfd_gu7806_set_cg_address,  .has_address = true},
    {0x80, 0xE7, GROUP_LCD, "set DD address",  vfd_gu7806_set_dd_address,  .has_address = true},

    /* §6.2. */
    {0xF0, 0xF0, GROUP_GRAPHIC, "set graphic cursor", vfd_gu7806_set_graphic_cursor,
     .operands = {{.name = "x"}, {.name = "y"}}},
    {0xF1, 0xF1, GROUP_GRAPHIC, "set area", vfd_gu7806_set_area, .payload_byte = vfd_gu7806_image_byte,
     .operands = {{.name = "left"}, {.name = "top"}, {.name = "right"}, {.name = "bottom"},
                  {"operation", true, vfd_gu7806_operation_name}}},
    {0xF2, 0xF2, GROUP_GRAPHIC, "set font or lines", vfd_gu7806_set_font,
     .operands = {{"choice", true, vfd_gu7806_font_choice_name}}},

    /* §6.3. */
    {0xF4, 0xF4, GROUP_PORT, "port configure", vfd_gu7806_port_configure,
     .operands = {{"mode", .is_code = true}}},
    {0xF5, 0xF5, GROUP_PORT, "read port status", .execute = vfd_gu7806_port_select_status},
    {0xF6, 0xF6, GROUP_PORT, "port out", vfd_gu7806_port_out, .operands = {{"byte", .is_code = true}}},
    {0xF7, 0xF7, GROUP_PORT, "port in", .execute = vfd_gu7806_port_select_data},
    {0xF8, 0xF8, GROUP_PORT, "port buffer send", vfd_gu7806_port_begin_buffer, .payload_byte = vfd_gu7806_port_buffer_byte,
     .operands = {{.name = "size"}}},

    /* §6.4. */
    {0xFE, 0xFE, GROUP_SERIAL, "data read",            .execute = vfd_gu7806_read_data},
    {0xFF, 0xFF, GROUP_SERIAL, "read cursor position", .execute = vfd_gu7806_read_address},
};
/* clang-format on */

const struct instruction *vfd_gu7806_find_instruction(uint8_t code)
{
    for (size_t i = 0; i < COUNT(instructions); i++)
        if (code >= instructions[i].first && code <= instructions[i].last)
            return &instructions[i];
    return NULL;
}

int vfd_gu7806_operand_count(const struct instruction *instruction)
{
    int count = 0;
    while (instruction->operands[count].name)
        count++;
    return count;
}
