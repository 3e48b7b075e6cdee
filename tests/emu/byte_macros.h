/* Bytes as the test scripts write them: 1B, "text", #280 for a 16-bit value, or a NAME from the
 * table in byte_macros.c, each perhaps with *COUNT. On a bus, !cmd or !data sets RS for the next
 * byte; the other directives stand alone. */
#ifndef TESTS_EMU_BYTE_MACROS_H
#define TESTS_EMU_BYTE_MACROS_H

#include "vfdemu.h"

/* The above, as POSIX extended regular expressions. */
#define WORD_PATTERN                                                                               \
    "((!cmd |!data "                                                                               \
    ")?(\"[^\"]+\"|#[0-9]+|[0-9A-Z]+)|!read|!reset|!power-cycle|!status)(\\*[1-9][0-9]*)?"
#define BYTES_PATTERN WORD_PATTERN "( +" WORD_PATTERN ")*"

struct byte_list {
    size_t count;
    vfd_action next_action;
    struct {
        vfd_action action;
        uint8_t value;
    } items[4096];
};

/* The text must match BYTES_PATTERN, or be empty. An unknown name fails the test. */
void expand_bytes(const char *text, struct byte_list *list);

#endif
