/* Paints frames as the tube shows them, for the window, PNG and GIF alike. */
#ifndef RENDER_PHOSPHOR_H
#define RENDER_PHOSPHOR_H

#include "render/frame.h"
#include "render/tube.h"

struct phosphor;

struct phosphor_picture {
    struct tube_layout layout;
    uint32_t palette[SHADE_COUNT]; /* 0xRRGGBB */
    uint8_t *shades;               /* row after row */
};

/* If the style has no scale, the dots are about `width` pixels across. */
struct phosphor *phosphor_new(const vfd_info *info, const struct style *style, int width,
                              struct error *error);
void phosphor_free(struct phosphor *phosphor);

/* The picture is the phosphor's own, and shows the frame painted last, or an unlit tube. */
const struct phosphor_picture *phosphor_picture(const struct phosphor *phosphor);
const struct phosphor_picture *phosphor_paint(struct phosphor *phosphor, const struct frame *frame);

#endif
