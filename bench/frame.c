/* Prints the CPU milliseconds that a changed frame takes, from its dots to the pixels that a
 * window is given: a NAGP1250AB with half of its dots lit, 1400 pixels across, with glow. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "render/canvas.h"

enum { FRAMES = 200, ROUNDS = 5, DOTS_WIDTH = 1400 };

static double milliseconds_per_frame(struct phosphor *phosphor, struct frame *frame,
                                     struct canvas *canvas)
{
    uint32_t noise = 1;
    clock_t start = clock();
    for (int i = 0; i < FRAMES; i++) {
        for (int dot = 0; dot < frame->width * frame->height; dot++) {
            noise = noise * 1664525 + 1013904223;
            frame->dots[dot] = (uint8_t)(noise >> 31);
        }
        canvas_draw_picture(canvas, 0, 0, phosphor_paint(phosphor, frame));
    }
    return (double)(clock() - start) * 1000 / CLOCKS_PER_SEC / FRAMES;
}

static bool measure(struct phosphor *phosphor, struct frame *frame)
{
    const struct tube_layout *layout = &phosphor_picture(phosphor)->layout;
    struct canvas *canvas = canvas_new(layout->width, layout->height);
    if (!canvas)
        return false;
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++)
        best = fmin(best, milliseconds_per_frame(phosphor, frame, canvas));
    free(canvas);
    return printf("%.3f\n", best) > 0;
}

int main(void)
{
    vfd *module = vfd_create(NULL, NULL);
    if (!module)
        return EXIT_FAILURE;
    struct error error;
    struct phosphor *phosphor =
        phosphor_new(vfd_get_info(module), &(struct style){0}, DOTS_WIDTH, &error);
    struct frame *frame = frame_of_glass(module);
    bool measured = phosphor && frame && measure(phosphor, frame);
    free(frame);
    phosphor_free(phosphor);
    vfd_destroy(module);
    return measured ? EXIT_SUCCESS : EXIT_FAILURE;
}
