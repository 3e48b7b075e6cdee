/* Tubes and frames to paint, with no module behind them. */
#ifndef TESTS_RENDER_TUBES_H
#define TESTS_RENDER_TUBES_H

#include "render/frame.h"
#include "tests/support/suite.h"

enum { TUBE_COUNT = 3 };

#define TUBE(columns, rows, dot_x, dot_y, pitch_x, pitch_y)                                        \
    .width = (columns), .height = (rows), .dot_width_um = (dot_x), .dot_height_um = (dot_y),       \
    .pitch_x_um = (pitch_x), .pitch_y_um = (pitch_y)

/* Small ones, with the dots of the NAGP1250, the GP1209A04A and the GU256X64D. */
static const vfd_info tubes[TUBE_COUNT] = {
    {TUBE(35, 16, 400, 570, 500, 670)},
    {TUBE(28, 16, 330, 575, 470, 725)},
    {TUBE(32, 24, 300, 300, 450, 450)},
};

/* Each dot is lit with this chance in 100. */
static inline struct frame *random_frame(const vfd_info *tube, uint32_t percent, uint64_t *seed)
{
    struct frame *frame = frame_new(tube->width, tube->height);
    ck_assert_ptr_nonnull(frame);
    for (int i = 0; i < frame->width * frame->height; i++)
        frame->dots[i] = random_below(seed, 100) < percent;
    return frame;
}

#endif
