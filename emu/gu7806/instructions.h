/* The instruction set as a table. The decoder, the listings and the diagnostics all read it. */
#ifndef EMU_GU7806_INSTRUCTIONS_H
#define EMU_GU7806_INSTRUCTIONS_H

#include "emu/gu7806/gu7806.h"

enum group {
    GROUP_LCD, /* these end graphic mode */
    GROUP_GRAPHIC,
    GROUP_PORT,  /* on the parallel link only */
    GROUP_SERIAL /* on the serial links only */
};

struct operand {
    const char *name;
    bool is_code;                        /* better read in hex */
    const char *(*word)(uint8_t letter); /* what it means, or NULL if nothing */
};

struct instruction {
    uint8_t first, last; /* of its codes */
    enum group group;
    const char *name;
    void (*execute)(struct gu7806 *self);
    const char *detail; /* what these codes choose; NULL for an address, or if nothing */
    bool has_address;
    struct operand operands[MAX_OPERANDS + 1];       /* up to one with no name */
    void (*take)(struct gu7806 *self, uint8_t byte); /* the payload, whose length execute() sets */
};

const struct instruction *find_instruction(uint8_t code);
int operand_count(const struct instruction *instruction);

#endif
