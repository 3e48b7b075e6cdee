#include "render/picture.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_MEGAPIXELS = 50 };

struct picture *picture_new(long width, long height, const char *name, struct error *error)
{
    if (width < 1 || height < 1 || width > MAX_MEGAPIXELS * 1000000L / height) {
        error_set(error, "%s: a picture must have from 1 pixel to %d million; scale it down", name,
                  MAX_MEGAPIXELS);
        return NULL;
    }
    struct picture *picture =
        calloc(1, sizeof *picture + (size_t)(width * height) * sizeof(struct pixel));
    if (!picture) {
        error_set(error, "%s: out of memory", name);
        return NULL;
    }
    picture->width = (int)width;
    picture->height = (int)height;
    return picture;
}

struct picture *picture_of_frame(const struct frame *frame, const char *name, struct error *error)
{
    static const struct pixel pixels[] = {
        {0, 0, 0, 255}, {255, 255, 255, 255}, [FRAME_EITHER] = {0, 0, 0, 0}};
    struct picture *picture = picture_new(frame->width, frame->height, name, error);
    if (!picture)
        return NULL;
    picture->is_dots = picture->is_dot_shaped = true;
    for (int i = 0; i < frame->width * frame->height; i++)
        picture->pixels[i] = pixels[frame->dots[i]];
    return picture;
}

/* ---- From pixels to dots ---- */

/* From 0 to 1, with the weights of ITU-R BT.601. */
static double light_of(struct pixel pixel, bool invert)
{
    int light = 299 * pixel.red + 587 * pixel.green + 114 * pixel.blue;
    return (invert ? 255000 - light : light) * pixel.alpha / (255000.0 * 255);
}

/* The pixels that one of `dots` dots covers, along a side of `pixels`. Its ends may cut a pixel. */
struct extent {
    double start, end;
};

static struct extent extent_of(int dot, int dots, int pixels)
{
    return (struct extent){(double)dot * pixels / dots, (dot + 1.0) * pixels / dots};
}

static double share_of(int pixel, struct extent extent)
{
    return (fmin(pixel + 1, extent.end) - fmax(pixel, extent.start)) / (extent.end - extent.start);
}

static double mean_light(const struct picture *picture, struct extent across, struct extent down,
                         bool invert)
{
    double sum = 0;
    for (int y = (int)down.start; y < down.end; y++)
        for (int x = (int)across.start; x < across.end; x++)
            sum += light_of(picture->pixels[y * picture->width + x], invert) * share_of(x, across) *
                   share_of(y, down);
    return sum;
}

/* So a logo in any colour keeps the width of its lines. A picture that is nearly one shade has no
 * such middle, and a photograph's greys are best left alone. */
static double threshold_of(const struct picture *picture, const struct picture_tone *tone)
{
    const double least_contrast = 0.1;
    if (tone->threshold)
        return tone->threshold / 100.0;
    double darkest = 1, brightest = 0;
    for (int i = 0; i < picture->width * picture->height && !tone->dither; i++) {
        double light = light_of(picture->pixels[i], tone->invert);
        darkest = fmin(darkest, light);
        brightest = fmax(brightest, light);
    }
    return brightest - darkest < least_contrast ? 0.5 : (darkest + brightest) / 2;
}

/* Floyd and Steinberg's weights. The rows of `owed` have a spare place at each end. */
static void spread_error(double *owed, int row_length, double error)
{
    owed[1] += error * 7 / 16;
    owed[row_length - 1] += error * 3 / 16;
    owed[row_length] += error * 5 / 16;
    owed[row_length + 1] += error / 16;
}

/* The greys are first bent so that the threshold is at one half, and black and white stay as they
 * are. Dithering then lights half of the dots for that grey. */
struct frame *picture_to_frame(const struct picture *picture, int width, int height,
                               const struct picture_tone *tone)
{
    double gamma = log(0.5) / log(threshold_of(picture, tone));
    int row_length = width + 2;
    double *owed = calloc((size_t)row_length * (size_t)(height + 1), sizeof *owed);
    struct frame *frame = owed ? frame_new(width, height) : NULL;
    for (int i = 0; frame && i < width * height; i++) {
        int x = i % width, y = i / width;
        double light = mean_light(picture, extent_of(x, width, picture->width),
                                  extent_of(y, height, picture->height), tone->invert);
        double *here = &owed[y * row_length + x + 1];
        double wanted = pow(light, gamma) + *here;
        frame->dots[i] = light > 0 && wanted > 0.5;
        if (tone->dither)
            spread_error(here, row_length, wanted - frame->dots[i]);
    }
    free(owed);
    return frame;
}
