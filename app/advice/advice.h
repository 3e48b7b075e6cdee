/* What would have worked. A run that fails, or shows garbage, is played again with one thing
 * changed, or two, and the best trial that has no mistake becomes the suggestion. */
#ifndef APP_ADVICE_ADVICE_H
#define APP_ADVICE_ADVICE_H

#include "app/advice/trial.h"

struct advice {
    struct option_words options;  /* to add to the command */
    char cause[VFD_MESSAGE_SIZE]; /* and what to do about it on the bench */
    char text[2048];              /* on the glass with those options, a line for each row */
    bool is_cure;                 /* otherwise the bytes then make sense, but have mistakes */
    bool is_of_start;             /* the run was too long for all of it to be tried */
};

/* For the run that `module` has had, on those wires and the bench's settings. False if there is
 * none. A run that makes sense and has no mistake costs one short trial. */
bool advice_seek(struct bench *bench, const struct wires *wires, const vfd *module,
                 struct advice *advice);

/* At the end of the run: the same, but it also reports `wrong-settings`, or else a fault in the
 * wires that no option can mend. */
bool advice_conclude(struct bench *bench, const struct wires *wires, vfd *module,
                     struct advice *advice);

/* "With --baud 9600 there is no mistake, and the glass reads ...", and the cause. NULL is ignored.
 */
void advice_print(const struct advice *advice, struct writer *out);

#endif
