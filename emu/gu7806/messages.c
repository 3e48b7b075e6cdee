/* Describes the current instruction, for listings and for the parser's diagnostics. */
#include "emu/gu7806/internal.h"

void vfd_gu7806_describe_instruction(const struct instruction_parser *parser, struct strbuf *detail)
{
    const struct instruction *instruction = parser->instruction;
    if (instruction->has_address)
        vfd_strbuf_add(detail, "%02Xh", parser->code - instruction->first);
    else if (instruction->detail)
        vfd_strbuf_add(detail, "%s", instruction->detail);
    for (int i = 0; i < parser->operand_count; i++) {
        const struct operand *operand = &instruction->operands[i];
        uint8_t value = parser->operands[i];
        vfd_strbuf_add_item(detail, 0, operand->name);
        if (operand->word && operand->word(value))
            vfd_strbuf_add(detail, " %c (%s)", value, operand->word(value));
        else
            vfd_strbuf_add(detail, operand->is_code ? " %02Xh" : " %d", value);
    }
}

void vfd_gu7806_report_unusable(struct gu7806 *self, const struct instruction *instruction)
{
    const char *code = instruction ? "unsupported-command" : "unknown-command";
    struct diag_request request =
        COMMAND_ERROR(self, code, .key = code, .facts = with_fact(0, self->parser.code));
    if (vfd_diag_report_unworded(&self->base, &request))
        return;
    struct strbuf message = {0};
    vfd_strbuf_add(&message, "%02Xh ", self->parser.code);
    if (!instruction)
        vfd_strbuf_add(&message, "is no instruction, and is dropped; DD addresses end at E7h");
    else if (instruction->group == GROUP_PORT)
        vfd_strbuf_add(&message,
                       "(%s) needs the parallel link, because a serial link takes up the port's "
                       "lines; it is dropped, and any parameters are read as text",
                       instruction->name);
    else
        vfd_strbuf_add(&message,
                       "(%s) needs a serial link, and is dropped; on the bus, read with RS %s",
                       instruction->name, self->parser.code == 0xFE ? "high" : "low");
    vfd_diag_report(&self->base, request, "%s", message.text);
}

void vfd_gu7806_report_unfinished(struct gu7806 *self, const char *cause)
{
    const struct instruction_parser *parser = &self->parser;
    const struct instruction *instruction = parser->instruction;
    if (!instruction) {
        vfd_diag_mistake(&self->base, "unfinished-command", parser->prefix_offset,
                         parser->prefix_offset, "%s after 0F: 1 byte, the instruction, is missing",
                         cause);
        return;
    }
    int operands = vfd_gu7806_operand_count(instruction) - parser->operand_count;
    int missing = operands + parser->payload_left;
    report_command_error(self, "unfinished-command", "%s inside \"%s\": %s%d byte%s missing%s",
                         cause, instruction->name,
                         operands && instruction->payload ? "at least " : "", missing,
                         missing == 1 ? " is" : "s are",
                         config_of(&self->base)->info.link == VFD_LINK_PARALLEL
                             ? "; parameters and data go with RS high"
                             : "");
}
