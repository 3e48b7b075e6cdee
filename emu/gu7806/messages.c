/* The instruction under way, in words: for listings, and for the mistakes that the decoder finds.
 */
#include "emu/gu7806/internal.h"

void explain_instruction(const struct decoder *decoder, struct phrase *detail)
{
    const struct instruction *instruction = decoder->instruction;
    if (instruction->has_address)
        say(detail, "%02Xh", decoder->code - instruction->first);
    else if (instruction->detail)
        say(detail, "%s", instruction->detail);
    for (int i = 0; i < decoder->operand_count; i++) {
        const struct operand *operand = &instruction->operands[i];
        uint8_t value = decoder->operands[i];
        say_item(detail, 0, operand->name);
        if (operand->word && operand->word(value))
            say(detail, " %c (%s)", value, operand->word(value));
        else
            say(detail, operand->is_code ? " %02Xh" : " %d", value);
    }
}

void report_unusable(struct gu7806 *self, const struct instruction *instruction)
{
    struct phrase message = {0};
    say(&message, "%02Xh ", self->decoder.code);
    if (!instruction)
        say(&message, "is no instruction, and is dropped; DD addresses end at E7h");
    else if (instruction->group == GROUP_PORT)
        say(&message,
            "(%s) needs the parallel link, because a serial link takes up the port's lines; it is "
            "dropped, and any parameters are read as text",
            instruction->name);
    else
        say(&message, "(%s) needs a serial link, and is dropped; on the bus, read with RS %s",
            instruction->name, self->decoder.code == 0xFE ? "high" : "low");
    object(self, instruction ? "unsupported-command" : "unknown-command", message.text);
}

void report_cut_short(struct gu7806 *self, const char *cause)
{
    const struct decoder *decoder = &self->decoder;
    const struct instruction *instruction = decoder->instruction;
    struct phrase message = {0};
    if (!instruction) {
        say(&message, "%s after 0F: 1 byte, the instruction, is missing", cause);
        board_mistake(&self->board, "unfinished-command", decoder->prefix_offset,
                      decoder->prefix_offset, message.text);
        return;
    }
    int operands = operand_count(instruction) - decoder->operand_count;
    int missing = operands + decoder->payload_left;
    say(&message, "%s inside \"%s\": %s%d byte%s missing; parameters and data go with RS high",
        cause, instruction->name, operands && instruction->take ? "at least " : "", missing,
        missing == 1 ? " is" : "s are");
    object(self, "unfinished-command", message.text);
}
