/* Tubes and frames to paint, with no module behind them. */
#ifndef TESTS_RENDER_FRAMES_H
#define TESTS_RENDER_FRAMES_H

#include "render/frame.h"

enum { TUBE_COUNT = 3 };

/* Small ones, with the dots of the NAGP1250, the GP1209A04A and the GU256X64D. */
extern const vfd_info tubes[TUBE_COUNT];

/* Each dot is lit with this chance in 100. */
struct frame *random_frame(const vfd_info *tube, uint32_t percent, uint64_t *seed);

#endif
