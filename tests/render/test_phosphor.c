#include <math.h>
#include <stdlib.h>

#include "render/phosphor.h"
#include "tests/render/tubes.h"
#include "tests/support/suite.h"

static struct error error;
static uint64_t seed = 1;
static struct phosphor *phosphor;

static void create(const vfd_info *tube, enum style_kind kind, int scale)
{
    phosphor_free(phosphor);
    phosphor = phosphor_new(tube, &(struct style){kind, 0, scale}, 0, &error);
    ck_assert_ptr_nonnull(phosphor);
}

static int shade_at(const struct phosphor_picture *picture, int x, int y)
{
    return picture->shades[y * picture->layout.width + x];
}

static int shade_of_dot(const struct phosphor_picture *picture, int column, int row)
{
    return shade_at(picture, tube_axis_pixel(&picture->layout.x, column),
                    tube_axis_pixel(&picture->layout.y, row));
}

static double luminance(uint32_t rgb)
{
    return 0.2126 * pow((rgb >> 16) / 255.0, 2.2) + 0.7152 * pow((rgb >> 8 & 255) / 255.0, 2.2) +
           0.0722 * pow((rgb & 255) / 255.0, 2.2);
}

/* Paints the one dot at 10, 8. */
static const struct phosphor_picture *paint_a_dot(const vfd_info *tube, double brightness)
{
    struct frame *frame = random_frame(tube, 0, &seed);
    frame->dots[8 * frame->width + 10] = 1;
    frame->brightness = brightness;
    const struct phosphor_picture *picture = phosphor_paint(phosphor, frame);
    free(frame);
    return picture;
}

START_TEST(a_dot_has_the_datasheets_size_and_pitch)
{
    /* At 25 pixels to 0.5 mm, a dot of 0.40 by 0.57 mm is 20 by 28.5, in rows 33.5 apart. */
    create(&tubes[0], STYLE_FLAT, 25);
    const struct phosphor_picture *picture = paint_a_dot(&tubes[0], 100);
    const struct tube_layout *layout = &picture->layout;
    int width = 0;
    int height = 0;
    for (int x = 0; x < layout->width; x++)
        width += shade_at(picture, x, tube_axis_pixel(&layout->y, 8)) > SHADE_FULL / 2;
    for (int y = 0; y < layout->height; y++)
        height += shade_at(picture, tube_axis_pixel(&layout->x, 10), y) > SHADE_FULL / 2;
    ck_assert_int_eq(width, 20);
    ck_assert_double_eq_tol(height, 28.5, 0.6);
    ck_assert_double_eq_tol(layout->y.pitch, 33.5, 0.6);
}

START_TEST(dots_are_even_and_can_be_counted_at_every_scale)
{
    const vfd_info *tube = &tubes[_i % TUBE_COUNT];
    create(tube, STYLE_TUBE, 2 + _i / TUBE_COUNT);
    struct frame *frame = random_frame(tube, 100, &seed);
    const struct phosphor_picture *picture = phosphor_paint(phosphor, frame);
    const struct tube_axis *axis = &picture->layout.x;
    int y = tube_axis_pixel(&picture->layout.y, 8);

    for (int column = 16; column < tube->width - 16; column++) {
        int darkest = SHADE_BRIGHTEST;
        for (int i = 0; i < axis->pitch; i++) {
            int shade = shade_at(picture, axis->start + column * axis->pitch + i, y);
            ck_assert_int_le(abs(shade - shade_at(picture, axis->start + 20 * axis->pitch + i, y)),
                             4);
            darkest = min(darkest, shade);
        }
        double dot = luminance(picture->palette[shade_of_dot(picture, column, 8)]);
        ck_assert_double_lt(luminance(picture->palette[darkest]), dot * 3 / 4);
    }
    free(frame);
}

START_TEST(brightness_steps_are_distinct)
{
    create(&tubes[2], (enum style_kind)_i, 8);
    double steps[17] = {0};
    for (int step = 1; step <= 16; step++) {
        const struct phosphor_picture *picture = paint_a_dot(&tubes[2], 12.5 * step);
        steps[step] = luminance(picture->palette[shade_of_dot(picture, 10, 8)]);
        ck_assert_double_gt(steps[step], steps[step - 1] + (step <= 8 ? 0.02 : 0));
    }
    if (_i == STYLE_TUBE) /* still glowing at half brightness */
        ck_assert_double_gt(steps[4], 0.7 * steps[8]);
    for (int step = 1; _i == STYLE_FLAT && step <= 8; step++)
        ck_assert_double_eq_tol(steps[step] / steps[8], step / 8.0, 0.06);
}

START_TEST(a_dark_dot_stands_out_in_a_lit_field)
{
    const vfd_info *tube = &tubes[_i % TUBE_COUNT];
    create(tube, STYLE_TUBE, 1 + _i / TUBE_COUNT);
    struct frame *frame = random_frame(tube, 100, &seed);
    frame->dots[8 * frame->width + 10] = 0;
    for (int step = 1; step <= 16; step++) {
        frame->brightness = 12.5 * step;
        const struct phosphor_picture *picture = phosphor_paint(phosphor, frame);
        double dark = luminance(picture->palette[shade_of_dot(picture, 10, 8)]);
        ck_assert_double_lt(dark, luminance(picture->palette[shade_of_dot(picture, 11, 8)]) / 2);
    }
    free(frame);
}

START_TEST(only_the_tube_style_glows)
{
    create(&tubes[0], (enum style_kind)_i, 8);
    const struct phosphor_picture *picture = phosphor_picture(phosphor);
    int near = shade_of_dot(picture, 11, 8);
    int far = shade_of_dot(picture, 30, 8);
    paint_a_dot(&tubes[0], 100);
    ck_assert_int_eq(shade_of_dot(picture, 11, 8) > near, _i == STYLE_TUBE);
    ck_assert_int_eq(shade_of_dot(picture, 30, 8), far);
}

START_TEST(unlit_dots_show_faintly)
{
    create(&tubes[2], (enum style_kind)_i, 9);
    const struct phosphor_picture *picture = phosphor_picture(phosphor);
    const struct tube_layout *layout = &picture->layout;
    int gap = shade_at(picture, layout->x.start + 20 * 9 - 1, tube_axis_pixel(&layout->y, 8));
    ck_assert_int_gt(shade_of_dot(picture, 20, 8), gap + 5);
    ck_assert_int_lt(shade_of_dot(picture, 20, 8), SHADE_FULL / 3);
}

START_TEST(a_frame_does_not_affect_the_next)
{
    create(&tubes[1], STYLE_TUBE, 5);
    const struct phosphor_picture *picture = paint_a_dot(&tubes[1], 50);
    size_t size = (size_t)picture->layout.width * (size_t)picture->layout.height;
    uint8_t *first = memcpy(malloc(size), picture->shades, size);
    ck_assert_int_gt(shade_of_dot(picture, 10, 8), SHADE_FULL / 2);
    struct frame *noise = random_frame(&tubes[1], 50, &seed);
    phosphor_paint(phosphor, noise);
    ck_assert_mem_eq(paint_a_dot(&tubes[1], 50)->shades, first, size);
    free(noise);
    free(first);
}

START_TEST(a_picture_past_the_limit_is_refused)
{
    vfd_info huge = tubes[0];
    huge.width = 2048;
    huge.height = 256;
    ck_assert_ptr_null(phosphor_new(&huge, &(struct style){.scale = 32}, 0, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "--scale"));
}

START_TEST(a_wrong_name_lists_the_choices)
{
    struct style style;
    ck_assert(style_choose("FLAT", "Amber", 3, &style, &error));
    uint32_t amber = style_colour(&style, SHADE_FULL);
    ck_assert(style.kind == STYLE_FLAT && amber >> 16 > (amber & 0xFF));
    ck_assert(!style_choose("neon", NULL, 0, &style, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "tube or flat"));
    ck_assert(!style_choose(NULL, "mauve", 0, &style, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "amber"));
    ck_assert(!style_choose(NULL, NULL, STYLE_MAX_SCALE + 1, &style, &error));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_dot_has_the_datasheets_size_and_pitch);
    tcase_add_loop_test(tests, dots_are_even_and_can_be_counted_at_every_scale, 0, 14 * TUBE_COUNT);
    tcase_add_loop_test(tests, brightness_steps_are_distinct, 0, 2);
    tcase_add_loop_test(tests, a_dark_dot_stands_out_in_a_lit_field, 0, 8 * TUBE_COUNT);
    tcase_add_loop_test(tests, only_the_tube_style_glows, 0, 2);
    tcase_add_loop_test(tests, unlit_dots_show_faintly, 0, 2);
    tcase_add_test(tests, a_frame_does_not_affect_the_next);
    tcase_add_test(tests, a_picture_past_the_limit_is_refused);
    tcase_add_test(tests, a_wrong_name_lists_the_choices);
}
