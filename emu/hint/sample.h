/* Judges the first bytes of a stream: do they make sense only bit-reversed, inverted, or in
 * another protocol? */
#ifndef EMU_HINT_SAMPLE_H
#define EMU_HINT_SAMPLE_H

#include "emu/board/board.h"

enum { SAMPLE_SIZE = 64 };

struct sample {
    bool closed; /* it is full, or has been explained */
    size_t count;
    uint64_t offset;
    uint8_t bytes[SAMPLE_SIZE];
};

/* Each may close the sample. Add to it only while it is open. */
void sample_add(struct sample *sample, struct board *board, const struct firmware *firmware,
                struct input input);
void sample_judge(struct sample *sample, struct board *board, const struct firmware *firmware);

#endif
