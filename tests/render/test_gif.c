#include <gif_lib.h>
#include <stdlib.h>
#include <unistd.h>

#include "platform/file.h"
#include "render/gif_recorder.h"
#include "render/phosphor.h"
#include "tests/support/suite.h"

/* Blink for ever: 0.7 s normal, then 0.7 s blank. */
static const char endless_blink[] = "A\x1F\x28\x61\x11\x01\x32\x32\x00";

static const struct style style = {.scale = 3};
static struct error error;
static vfd *module;
static FILE *stream;
static struct writer out;
static struct gif_recorder *gif;
static GifFileType *file;
static int samples;

static void begin(vfd_time limit)
{
    module = vfd_create(NULL, NULL);
    stream = tmpfile();
    out = file_writer(stream);
    gif = gif_recorder_open(&out, module, &style, limit, &error);
    ck_assert_ptr_nonnull(gif);
}

static void run_until(vfd_time time)
{
    while (gif_recorder_next_sample(gif) <= time) {
        vfd_advance(module, gif_recorder_next_sample(gif));
        gif_recorder_sample(gif, time);
        samples++;
    }
    vfd_advance(module, time);
}

static void send_at(vfd_time time, const char *bytes, size_t count)
{
    run_until(time);
    ck_assert_uint_eq(vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT), count);
    vfd_finish(module, VFD_TIME_LIMIT);
}

static void finish(bool until_idle)
{
    ck_assert(gif_recorder_finish(gif, until_idle, &error));
    rewind(stream);
    file = DGifOpenFileHandle(dup(fileno(stream)), NULL);
    ck_assert(file && DGifSlurp(file) == GIF_OK);
}

static void teardown(void)
{
    DGifCloseFile(file, NULL);
    gif_recorder_free(gif);
    fclose(stream);
    vfd_destroy(module);
}

static GraphicsControlBlock control_of(int image)
{
    GraphicsControlBlock control;
    ck_assert(DGifSavedExtensionToGCB(file, image, &control));
    return control;
}

static int total_delay(void)
{
    int total = 0;
    for (int i = 0; i < file->ImageCount; i++)
        total += control_of(i).DelayTime;
    return total;
}

START_TEST(a_frame_lasts_as_long_as_the_glass_showed_it)
{
    begin(0);
    send_at(490 * VFD_MS, "A", 1);
    send_at(1730 * VFD_MS, "B", 1);
    run_until(2 * VFD_SECOND);
    finish(false);
    ck_assert_int_eq(file->ImageCount, 3);
    ck_assert_int_eq(control_of(0).DelayTime, 50);
    ck_assert_int_eq(control_of(1).DelayTime, 124);
    ck_assert_int_eq(control_of(2).DelayTime, 26);
    ck_assert_uint_eq(gif_recorder_cut_at(gif), 0);
    ck_assert_int_lt(file->SavedImages[2].ImageDesc.Width, file->SWidth / 6);
}

static void overlay(uint8_t *shades, int index)
{
    const SavedImage *image = &file->SavedImages[index];
    const GifImageDesc *area = &image->ImageDesc;
    int transparent = control_of(index).TransparentColor;
    for (int i = 0; i < area->Width * area->Height; i++)
        if (image->RasterBits[i] != transparent)
            shades[(area->Top + i / area->Width) * file->SWidth + area->Left + i % area->Width] =
                image->RasterBits[i];
}

START_TEST(the_frames_add_up_to_the_last_picture)
{
    uint64_t seed = 1;
    begin(0);
    for (vfd_time i = 0; i < 100; i++)
        send_at(i * 30 * VFD_MS, &"AB W\b\n\f#"[random_below(&seed, 8)], 1);
    finish(true);

    size_t size = (size_t)file->SWidth * (size_t)file->SHeight;
    uint8_t *shades = calloc(size, 1);
    for (int i = 0; i < file->ImageCount; i++)
        overlay(shades, i);
    struct phosphor *phosphor = phosphor_new(vfd_get_info(module), &style, 0, &error);
    struct frame *glass = frame_of_glass(module);
    ck_assert_ptr_nonnull(memchr(glass->dots, 1, (size_t)(glass->width * glass->height)));
    const uint8_t *exact = phosphor_paint(phosphor, glass)->shades;
    int worst = 0;
    for (size_t i = 0; i < size; i++)
        worst = max(worst, abs(shades[i] - exact[i]));
    ck_assert_int_le(worst, SHADE_FULL / 14);
    free(glass);
    free(shades);
    phosphor_free(phosphor);
}

START_TEST(an_endless_blink_is_cut_and_the_module_restored)
{
    begin(5 * VFD_SECOND);
    send_at(0, endless_blink, sizeof endless_blink - 1);
    vfd_time end = vfd_now(module);
    finish(true);
    ck_assert_uint_eq(gif_recorder_cut_at(gif), 5 * VFD_SECOND);
    ck_assert_int_eq(total_delay(), 500);
    ck_assert_int_ge(file->ImageCount, 7);
    ck_assert_uint_eq(vfd_now(module), end);
}

START_TEST(a_still_picture_is_one_frame_and_is_not_cut)
{
    begin(0);
    send_at(0, "", 0);
    finish(_i);
    ck_assert_int_eq(file->ImageCount, 1);
    ck_assert_int_eq(total_delay(), _i ? 100 : 2);
    ck_assert_uint_eq(gif_recorder_cut_at(gif), 0);
}

START_TEST(a_pause_too_long_for_one_delay_keeps_its_length)
{
    begin(VFD_SECOND * 3600);
    vfd_advance(module, 1000 * VFD_SECOND);
    finish(false);
    ck_assert_int_eq(total_delay(), 100000);
}

START_TEST(an_idle_hour_takes_no_samples)
{
    begin(7200 * VFD_SECOND);
    samples = 0;
    send_at(0, "A", 1);
    send_at(3600 * VFD_SECOND, "B", 1);
    run_until(3601 * VFD_SECOND);
    finish(false);
    ck_assert_int_lt(samples, 10);
    ck_assert_int_eq(total_delay(), 360100);
    ck_assert_int_eq(control_of(file->ImageCount - 1).DelayTime, 98);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_test(tests, a_frame_lasts_as_long_as_the_glass_showed_it);
    tcase_add_test(tests, the_frames_add_up_to_the_last_picture);
    tcase_add_test(tests, an_endless_blink_is_cut_and_the_module_restored);
    tcase_add_loop_test(tests, a_still_picture_is_one_frame_and_is_not_cut, 0, 2);
    tcase_add_test(tests, a_pause_too_long_for_one_delay_keeps_its_length);
    tcase_add_test(tests, an_idle_hour_takes_no_samples);
}
