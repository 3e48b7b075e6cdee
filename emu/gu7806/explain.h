/* The instruction under way, in words: for listings, and for the mistakes that the decoder finds.
 */
#ifndef EMU_GU7806_EXPLAIN_H
#define EMU_GU7806_EXPLAIN_H

#include "emu/gu7806/instructions.h"

void explain_instruction(const struct decoder *decoder, struct phrase *detail);

/* The instruction is NULL if the code is none, or else belongs to the other kind of link. */
void report_unusable(struct gu7806 *self, const struct instruction *instruction);

/* `cause` begins the sentence: "the input ends". */
void report_cut_short(struct gu7806 *self, const char *cause);

#endif
