/* The command under way, in words: for listings, and for the mistakes that the parser finds. */
#ifndef EMU_GU7000_EXPLAIN_H
#define EMU_GU7000_EXPLAIN_H

#include "emu/gu7000/commands.h"

void explain_parameters(const struct gu7000 *self, struct phrase *detail);

/* The code so far begins none of this model's commands. */
void report_unknown(struct gu7000 *self);

/* Call when no more parameters will be read, and before the command takes effect. */
void report_bad_parameter(struct gu7000 *self);

void report_unfinished(struct gu7000 *self);

#endif
