/* Reads the byte stream, a byte at a time, against the command table. */
#ifndef EMU_GU7000_PARSER_H
#define EMU_GU7000_PARSER_H

#include "emu/gu7000/gu7000.h"

void parser_take(struct gu7000 *self, struct input input);

static inline bool parser_is_idle(const struct parser *parser)
{
    return parser->code_length == 0;
}

static inline void parser_end_command(struct parser *parser)
{
    parser->code_length = 0;
    parser->command = NULL;
}

/* Ends a run of bytes that might be UTF-8, at the byte that follows it. */
void parser_end_word(struct gu7000 *self, uint8_t next);

#endif
