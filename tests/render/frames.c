#include "tests/render/frames.h"

#include "tests/support/suite.h"

#define TUBE(columns, rows, dot_x, dot_y, pitch_x, pitch_y)                                        \
    {                                                                                              \
        .width = (columns), .height = (rows), .dot_width_um = (dot_x), .dot_height_um = (dot_y),   \
        .pitch_x_um = (pitch_x), .pitch_y_um = (pitch_y)                                           \
    }

const vfd_info tubes[TUBE_COUNT] = {
    TUBE(35, 16, 400, 570, 500, 670),
    TUBE(28, 16, 330, 575, 470, 725),
    TUBE(32, 24, 300, 300, 450, 450),
};

struct frame *random_frame(const vfd_info *tube, uint32_t percent, uint64_t *seed)
{
    struct frame *frame = frame_new(tube->width, tube->height);
    ck_assert_ptr_nonnull(frame);
    for (int i = 0; i < frame->width * frame->height; i++)
        frame->dots[i] = random_below(seed, 100) < percent;
    return frame;
}
