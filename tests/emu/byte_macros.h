/* Bytes as the test scripts spell them: 1B, "text", #280 for a 16-bit value, a NAME from the table
 * in spelling.c, each perhaps with *COUNT; and !cmd, !data, !read and !reset. */
#ifndef TESTS_EMU_BYTE_MACROS_H
#define TESTS_EMU_BYTE_MACROS_H

#include "vfdemu.h"

struct spelt {
    size_t count;
    vfd_action next_action;
    struct {
        vfd_action action;
        uint8_t value;
    } items[4096];
};

/* Adds to the list. Fails the test at a word that means nothing. */
void spell(const char *text, struct spelt *list);

#endif
